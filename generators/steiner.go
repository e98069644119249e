package generators

var steinerFamilies []Family
