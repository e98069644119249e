package generators

var polymatroidFamilies []Family
