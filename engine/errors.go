package engine

import "fmt"

func wrap(action string, err error) error { return fmt.Errorf("engine: %s: %w", action, err) }
