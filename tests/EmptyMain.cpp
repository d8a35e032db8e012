// Linked with one library at a time, to show that it needs no part that it does not declare.
int main() {}
