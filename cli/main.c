/* The dmdpack command. */
int main(void) {
    return 0;
}
