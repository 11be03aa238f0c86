package main

type infoCommand struct{}
