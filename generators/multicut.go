package generators

var multicutFamilies []Family
