package main

import "math"

const (
	tile                    = 12 // pixels
	columns, rows           = 72, 16
	levelWidth, levelHeight = columns * tile, rows * tile
)

// level has land (#), grass (w), vines (|), fireflies (*) and the start (@).
var level = [rows]string{
	"                                                                        ",
	"                                                                        ",
	"                                                   *                    ",
	"                                                  w w                   ",
	"                               *                 #####             *    ",
	"          *                  ww w          *      ###             ww w  ",
	"         w ww               ######                 |            ########",
	"        ######               ####        ww                      #######",
	"         ####                | |        ####               ww     |  ###",
	"         |  |       *                    ##               ####        ##",
	"                                         |           *     |          ##",
	"                  ww w                                              * ##",
	"ww  @  wwww  ww  #######      * ww www         www           www wwww###",
	"########################    ############      #####       ##############",
	"#######################      ##########        ####        #############",
	"#######################      ##########        ###         #############",
}

// solid reports whether a tile is land. The land goes on past the sides and the bottom.
func solid(column, row int) bool {
	return row >= 0 && level[min(row, rows-1)][max(0, min(column, columns-1))] == '#'
}

func solidAt(x, y float64) bool { return solid(int(math.Floor(x/tile)), int(math.Floor(y/tile))) }

// find returns the middle of each tile that has a mark.
func find(mark rune) (places []point) {
	for row, line := range level {
		for column, r := range line {
			if r == mark {
				places = append(places, point{(float64(column) + 0.5) * tile, (float64(row) + 0.5) * tile})
			}
		}
	}
	return places
}
