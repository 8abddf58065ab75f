/* Writes the SAS files beside it, which are then gzipped: cc make.c -lreadstat && ./a.out */
#include <stdio.h>
#include <readstat.h>

static ssize_t put(const void *data, size_t size, void *file) { return fwrite(data, 1, size, file); }

int main(void) {
    const int counts[] = {31, 5, 3, 1, 25, 10, 19, 55, 22, 6, 65, 346};
    const char *names[] = {"Rapid", "Standard", "disease"};
    FILE *file = fopen("pilot.sas7bdat", "wb");
    readstat_writer_t *writer = readstat_writer_init();
    readstat_variable_t *columns[3];
    readstat_set_data_writer(writer, put);
    for (int i = 0; i < 3; i++) columns[i] = readstat_add_variable(writer, names[i], READSTAT_TYPE_DOUBLE, 8);
    readstat_variable_set_format(columns[1], "YESNO");
    readstat_begin_writing_sas7bdat(writer, file, 588);
    for (int cell = 0; cell < 12; cell++)
        for (int i = 0; i < counts[cell]; i++) {
            readstat_begin_row(writer);
            readstat_insert_double_value(writer, columns[0], cell % 4 < 2);
            readstat_insert_double_value(writer, columns[1], 1 + cell % 2);
            if (cell < 8) readstat_insert_double_value(writer, columns[2], cell < 4);
            else readstat_insert_tagged_missing_value(writer, columns[2], 'A');
            readstat_end_row(writer);
        }
    readstat_end_writing(writer);

    writer = readstat_writer_init();
    readstat_set_data_writer(writer, put);
    readstat_label_set_t *labels = readstat_add_label_set(writer, READSTAT_TYPE_DOUBLE, "YESNO");
    readstat_label_double_value(labels, 1, "Yes");
    readstat_label_double_value(labels, 2, "No");
    readstat_begin_writing_sas7bcat(writer, fopen("formats.sas7bcat", "wb"));
    return readstat_end_writing(writer);
}
