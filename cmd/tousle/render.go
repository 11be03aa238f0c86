package main

type renderCommand struct{}
