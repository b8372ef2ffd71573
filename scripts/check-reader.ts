import '../bin/check-reader';
