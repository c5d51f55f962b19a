package tanner

// Group returns, for each key below keys, the values that visit emits with it, in that
// order. It calls visit twice.
//
// Appending to each key's list would miss the cache at every edge of a long random matrix.
// So values go to a bucket of keys first, and each bucket is then sorted within the cache.
func Group[E any](keys int, visit func(emit func(key int, value E))) [][]E {
	const bucketKeys = 1 << 12
	ends := make([]int, (keys+bucketKeys-1)/bucketKeys)
	visit(func(key int, _ E) { ends[uint(key)/bucketKeys]++ })
	total := startsOf(ends)
	pool, low := make([]E, total), make([]uint16, total)
	visit(func(key int, value E) {
		at := &ends[uint(key)/bucketKeys]
		pool[*at], low[*at] = value, uint16(uint(key)%bucketKeys)
		*at++
	})

	lists, counts, start := make([][]E, keys), make([]int, min(keys, bucketKeys)), 0
	var unsorted []E
	for b, end := range ends {
		bucket := pool[start:end]
		unsorted = append(unsorted[:0], bucket...)
		clear(counts)
		for _, key := range low[start:end] {
			counts[key]++
		}
		startsOf(counts)
		for i, key := range low[start:end] {
			bucket[counts[key]] = unsorted[i]
			counts[key]++
		}
		from := 0
		for key, to := range counts[:min(bucketKeys, keys-b*bucketKeys)] {
			lists[b*bucketKeys+key], from = bucket[from:to:to], to
		}
		start = end
	}
	return lists
}

// startsOf replaces each count by the sum of those before it, and returns the sum of all.
func startsOf(counts []int) (total int) {
	for i, n := range counts {
		counts[i], total = total, total+n
	}
	return total
}
