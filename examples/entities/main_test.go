package main

func Example() {
	main()
	// Output:
	// a removed villager's handle is stale: true
	// the replay matches: true
}
