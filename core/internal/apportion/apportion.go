// Package apportion divides seats among groups by the largest remainder: each
// group gets the whole part of its exact share, and the seats that are left go to
// the largest fractions. Of equal fractions the larger group comes first, then the earlier.
package apportion

import (
	"cmp"
	"math"
	"slices"
)

// Seats divides a number of seats in proportion to the groups' sizes. Empty groups get none.
func Seats(seats int64, sizes []int64) []int64 {
	if sum(sizes) == 0 {
		return make([]int64, len(sizes))
	}
	return divide(seats, sum(sizes), sizes)
}

// Percent gives each group a percentage of its size, which is read to four
// decimals. Together they get that percentage of everyone, rounded.
func Percent(percent float64, sizes []int64) []int64 {
	return divide(int64(math.Round(percent*1e4)), 100*1e4, sizes)
}

// divide takes each exact share to be size × numerator ÷ denominator. It works in
// whole numbers, so that equal fractions are equal.
func divide(numerator, denominator int64, sizes []int64) []int64 {
	seats, order := make([]int64, len(sizes)), make([]int, len(sizes))
	for i, size := range sizes {
		seats[i], order[i] = size*numerator/denominator, i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(sizes[j]*numerator%denominator, sizes[i]*numerator%denominator), cmp.Compare(sizes[j], sizes[i]))
	})
	total := (2*sum(sizes)*numerator + denominator) / (2 * denominator)
	for _, i := range order[:total-sum(seats)] {
		seats[i]++
	}
	return seats
}

func sum(values []int64) (total int64) {
	for _, value := range values {
		total += value
	}
	return total
}
