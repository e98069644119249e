package generators

var systemFamilies []Family
