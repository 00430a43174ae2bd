package rowio

import "slices"

// All reports whether every element passes a test.
func All[T any](elements []T, is func(T) bool) bool {
	return !slices.ContainsFunc(elements, func(e T) bool { return !is(e) })
}

// Map returns what a function makes of each element.
func Map[T, U any](elements []T, f func(T) U) []U {
	mapped := make([]U, len(elements))
	for i, e := range elements {
		mapped[i] = f(e)
	}
	return mapped
}

// Filter returns the elements that pass a test, in a new slice.
func Filter[T any](elements []T, is func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(elements), func(e T) bool { return !is(e) })
}

// Prefer returns the elements that pass a test, or all if none does.
func Prefer[T any](elements []T, is func(T) bool) []T {
	if !slices.ContainsFunc(elements, is) {
		return elements
	}
	return Filter(elements, is)
}
