package generators

var explicitFamilies []Family
