package anatomy

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tousle/tousle/assets/mesh"
)

// What the words in the names of bones, meshes and materials stand for. A plural counts too.
const (
	headWords  = "head skull cranium kopf tete tête cabeza cabeça testa hoofd glowa golova atama голова 頭 头 머리"
	bodyWords  = "body face skin torso chest neck jaw"
	legWords   = "leg upleg upperleg lowerleg thigh shin calf knee foot feet"
	hairWords  = "hair hairstyle wig ponytail pigtail braid bun bang fringe 髪"
	wornWords  = "hat cap helmet helm hood crown tiara beanie turban bandana headband headgear headdress headwear headphone headset halo"
	thingWords = "weapon wpn prop item sword greatsword blade knife dagger katana axe battleaxe hammer mace club spear lance staff " +
		"wand scythe shield bow crossbow arrow quiver gun pistol rifle shotgun blaster book spellbook torch lantern mug " +
		"backpack cape cloak pedestal"

	// The bones of what sticks out of a head or a body, and those that only mark a place or steer others.
	offshootWords = hairWords + " antenna antennae ear horn antler tail wing feather plume tuft"
	markerWords   = "end top tip nub target pole aim look"
)

// words splits a name such as "mixamorig:HeadTop_End2" into lower-case words.
func words(name string) (all []string) {
	for field := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) }) {
		letters, start := []rune(field), 0
		for i := 1; i <= len(letters); i++ {
			// A capital starts a word after a small letter, and before one: "LHipJoint" is three.
			if i == len(letters) || unicode.IsUpper(letters[i]) && (unicode.IsLower(letters[i-1]) || i+1 < len(letters) && unicode.IsLower(letters[i+1])) {
				all, start = append(all, strings.ToLower(string(letters[start:i]))), i
			}
		}
	}
	return all
}

// says reports whether a name has one of a list of words.
func says(name, list string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool {
		for listed := range strings.FieldsSeq(list) {
			if word == listed || len(listed) > 1 && strings.TrimSuffix(word, "s") == listed {
				return true
			}
		}
		return false
	})
}

// saysHead reports whether a name is that of the head itself, and not of something on it or of a hammer's.
func saysHead(name string) bool {
	split := strings.NewReplacer("righead", "rig head", "headbone", "head bone", "headjoint", "head joint", "headjnt", "head jnt")
	all := strings.Fields(split.Replace(strings.Join(words(name), " ")))
	at := slices.IndexFunc(all, func(word string) bool { return says(word, headWords) })
	return at >= 0 && !says(strings.Join(all[at:], " "), offshootWords+" "+markerWords) && !says(name, wornWords+" "+thingWords)
}

// plainNames returns the names of bones without the words that nearly all of them start with. Those name the
// character or the tool, and "SwordMan_Head" is no sword.
func plainNames(bones []mesh.Bone) []string {
	const fewest, mostWords = 4, 8
	split, named := make([][]string, len(bones)), 0
	for i, bone := range bones {
		if split[i] = words(bone.Name); len(split[i]) > 0 {
			named++
		}
	}
	for range mostWords {
		starts := map[string]int{}
		for _, all := range split {
			if len(all) > 1 {
				starts[all[0]]++
			}
		}
		for i, all := range split {
			if len(all) > 1 && starts[all[0]] >= max(fewest, named*2/3) {
				split[i] = all[1:]
			}
		}
	}
	names := make([]string, len(bones))
	for i, all := range split {
		names[i] = strings.Join(all, " ")
	}
	return names
}

// side returns 1 for a name on the left, -1 for one on the right, and otherwise 0.
func side(name string) int {
	switch {
	case says(name, "l left") || strings.Contains(strings.ToLower(name), "left") || strings.Contains(name, "左"):
		return 1
	case says(name, "r right") || strings.Contains(strings.ToLower(name), "right") || strings.Contains(name, "右"):
		return -1
	}
	return 0
}

// matches reports whether a name fits a pattern, in any case. A * in the pattern stands for any letters.
func matches(pattern, name string) bool {
	pieces, rest := strings.Split(strings.ToLower(pattern), "*"), strings.ToLower(name)
	rest, ok := strings.CutPrefix(rest, pieces[0])
	if !ok || name == "" || len(pieces) == 1 {
		return ok && name != "" && rest == ""
	}
	for _, piece := range pieces[1 : len(pieces)-1] {
		if _, rest, ok = strings.Cut(rest, piece); !ok {
			return false
		}
	}
	return strings.HasSuffix(rest, pieces[len(pieces)-1])
}

// listed joins the first few of some names, each once, for a message.
func listed(names []string) string {
	const most = 12
	var shown []string
	for _, name := range names {
		if name == "" || slices.Contains(shown, name) {
			continue
		}
		if len(shown) == most {
			return strings.Join(shown, ", ") + " and more"
		}
		shown = append(shown, name)
	}
	return strings.Join(shown, ", ")
}
