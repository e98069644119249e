package generators

var precedenceFamilies []Family
