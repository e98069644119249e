// Package sample is the former name of [pdcover/generators/sample].
package sample

import "pdcover/generators/sample"

type (
	Instance = sample.Instance
	Table    = sample.Table
	Row      = sample.Row
	Options  = sample.Options
)

var Draw, Damage, Of = sample.Draw, sample.Damage, sample.Of
