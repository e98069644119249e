NAME          SITES
ROWS
 N  COST
 G  NORTH
 L  SOUTH
COLUMNS
    M1        'MARKER'                 'INTORG'
    A         COST                10   NORTH                2
    B         COST               2.5   NORTH                1
    B         SOUTH               -1
    C         COST                 4   SOUTH               -3
    M2        'MARKER'                 'INTEND'
RHS
    RHS       NORTH                3   SOUTH               -4
BOUNDS
 UP BND       A                    1
 UP BND       B                    2
 BV BND       C
ENDATA
