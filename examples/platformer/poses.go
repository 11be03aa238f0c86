package main

import (
	"image"
	"strings"

	"github.com/tousle/tousle/game/sprite"
)

// The hero's image, and the first of each run of its frames.
const (
	poseWidth, poseHeight = 18, 24

	idlePose, runPose, runPoses            = 0, 2, 6
	risePose, fallPose, dashPose, landPose = 8, 9, 10, 11
)

// The head is bald, since the hair brings its own scalp. Every letter is one of the colors, and outlines are added.
const head = `
...ssss...
.ssssssss.
.ssssssss.
ssssssssss
ssssssssss
ssssssssss
ssssosssos
Ssssosssos
.Ssrsssss.
..SSssss..`

// Places on the head, from its top left corner.
var headCentre, neck = sprite.Point{X: 5, Y: 5}, sprite.Point{X: 5, Y: 11}

// bodies are the frames side by side, each 16 pixels wide: two at rest, six of a run, then rise, fall, dash and land.
var bodies = [2]string{`
......tttt...... ................ .......tttt..... ................ .......tttt..... .......tttt.....
.....tttttt..... ......tttt...... .....TTtttt..... .......tttt..... ......ttttt..... .....tttttT.....
.....tTtttt..... .....tttttt..... ....TT.tttttt... ......Ttttt..... ......tTttt..... ....tt.ttttTT...
.....tTtttt..... .....tTtttt..... ....s.ttttt.ss.. .....TTttttt.... ......tTTst..... ....s.ttttt.SS..
.....tstttt..... .....tTtttt..... ......yyyyy..... .....sttttts.... ......yyyyy..... ......yyyyy.....
.....yyyyyy..... .....ysyyyy..... .....Tttttt..... ......yyyyy..... .....Tttttt..... .....Tttttt.....
....TTtttttt.... ....TTtttttt.... ....TTttttll.... .....TTttttt.... .....TTtttLL.... ....TTttttLL....
......l..L...... ......l..L...... ..BLLL....lll... ......LL.ll..... ......ll.LLL.... ..blll....LLL...
......l..L...... ......l..L...... ..BB.......bbb.. ...BLLL..ll..... .....ll..BB..... ..bb.......BBB..
......b..B...... ......b..B...... ................ ...BB...bb...... ....bb.......... ................
......bb.BB..... ......bb.BB..... ................ ........bbb..... ....bb.......... ................`, `
................ .......tttt..... ......tttt...... ...s..tttt..S... ................ ................
.......tttt..... ......ttttt..... .....tttttt.S... ...tttttttTTT... .........tttt... ................
......ttttT..... ......tttTt..... ....ttttttTTT... .....tttttt..... ....stttttttt... ......tttt......
.....tttttTT.... ......ttstt..... ...stttttt...... .....tttttt..... .......ttttt.... ....tttttttt....
.....sttttTS.... ......yyyyy..... .....yyyyyy..... ....Tyyyyyyt.... ......yyyyy..... ...sttttttttS...
......yyyyy..... .....Tttttt..... .....Ttttttl.... ....TTtttttt.... ....TTttttll.... .....yyyyyy.....
.....TTttttt.... .....TTtttll.... .....TTtt.lll... .....ll..LL..... .BLLLTT...lll... ....TTtttttt....
......ll.LL..... ......LL.lll.... ......LL..bb.... .....l....L..... .BB......bb..... .....ll..LL.....
...blll..LL..... .....LL..bb..... .....LL...bb.... .....b....BB.... .........bb..... .....l....L.....
...bb...BB...... ....BB.......... .....BB......... .....bb......... ................ .....b....B.....
........BBB..... ....BB.......... .....B.......... ................ ................ .....bb...BB....`}

// headOffsets say where the head is in each frame, so that it bobs and leans.
var headOffsets = [...]image.Point{{4, 2}, {4, 3}, {5, 2}, {5, 3}, {5, 2}, {5, 2}, {5, 3}, {5, 2}, {4, 2}, {4, 2}, {7, 3}, {4, 4}}

// anchors returns a place on the head in each frame, in pixels of the hero's image.
func anchors(place sprite.Point) (all []sprite.Point) {
	for _, offset := range headOffsets {
		all = append(all, sprite.Point{X: float64(offset.X) + place.X, Y: float64(offset.Y) + place.Y})
	}
	return all
}

func drawPose(frame int) *image.RGBA {
	const perSheet = 6
	img := image.NewRGBA(image.Rect(0, 0, poseWidth, poseHeight))
	for y, line := range strings.Split(bodies[frame/perSheet], "\n")[1:] {
		stamp(img, image.Pt(1, 12+y), strings.Fields(line)[frame%perSheet])
	}
	for y, line := range strings.Fields(head) {
		stamp(img, headOffsets[frame].Add(image.Pt(0, y)), line)
	}
	return outlined(img)
}
