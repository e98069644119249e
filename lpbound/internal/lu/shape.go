package lu

// shape is the pattern of the part of a matrix that has no pivots yet.
type shape struct {
	column             func(j int) []int32
	rowStart, rowCols  []int32 // the pattern by rows
	rowCount, colCount []int32
	rowDone, colDone   []bool
	queue              []int32
}

func (s *shape) reset(n int, column func(j int) []int32) {
	s.column = column
	s.rowCount = Zeroed(s.rowCount, n)
	s.colCount = Zeroed(s.colCount, n)
	s.rowDone = Zeroed(s.rowDone, n)
	s.colDone = Zeroed(s.colDone, n)
	for j := range n {
		s.colCount[j] = int32(len(column(j)))
		for _, i := range column(j) {
			s.rowCount[i]++
		}
	}
	s.rowStart = Zeroed(s.rowStart, n+1)
	var total int32
	for i, count := range s.rowCount {
		total += count
		s.rowStart[i] = total
	}
	s.rowStart[n] = total
	s.rowCols = Zeroed(s.rowCols, int(total))
	for j := range n {
		for _, i := range column(j) {
			s.rowStart[i]--
			s.rowCols[s.rowStart[i]] = int32(j)
		}
	}
}

func (s *shape) row(i int) []int32 { return s.rowCols[s.rowStart[i]:s.rowStart[i+1]] }

// singletons yields the pivots that are alone in their column, then those alone
// in their row. The caller sets rowDone if it accepts a pivot.
func (s *shape) singletons(yield func(row, col int32) bool) {
	s.enqueue(s.colCount, s.colDone)
	for k := 0; k < len(s.queue); k++ {
		col := s.queue[k]
		row := firstOpen(s.column(int(col)), s.rowDone)
		if row < 0 {
			continue
		}
		s.colDone[col] = true
		if !yield(row, col) {
			return
		}
		if s.rowCount[row]--; s.rowDone[row] {
			s.lower(s.row(int(row)), s.colCount, s.colDone)
		}
	}
	s.enqueue(s.rowCount, s.rowDone)
	for k := 0; k < len(s.queue); k++ {
		row := s.queue[k]
		col := firstOpen(s.row(int(row)), s.colDone)
		if col < 0 {
			continue
		}
		s.colDone[col] = true
		if !yield(row, col) {
			return
		}
		s.lower(s.column(int(col)), s.rowCount, s.rowDone)
	}
}

// enqueue starts the queue with the open lines that have one entry.
func (s *shape) enqueue(count []int32, done []bool) {
	s.queue = s.queue[:0]
	for k, c := range count {
		if c == 1 && !done[k] {
			s.queue = append(s.queue, int32(k))
		}
	}
}

// lower takes one entry from each of the lines, and queues the new singletons.
func (s *shape) lower(lines, count []int32, done []bool) {
	for _, k := range lines {
		if count[k]--; count[k] == 1 && !done[k] {
			s.queue = append(s.queue, k)
		}
	}
}

func firstOpen(lines []int32, done []bool) int32 {
	for _, k := range lines {
		if !done[k] {
			return k
		}
	}
	return -1
}

// remaining returns the columns that were not singletons.
func (s *shape) remaining() []int32 {
	s.queue = s.queue[:0]
	for j, done := range s.colDone {
		if !done {
			s.queue = append(s.queue, int32(j))
		}
	}
	return s.queue
}
