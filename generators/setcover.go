package generators

var setCoverFamilies []Family
