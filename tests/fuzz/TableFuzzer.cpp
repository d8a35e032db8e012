#include "core/base/table/Csv.h"
#include "core/media/metadata/Thesaurus.h"
#include "tests/fuzz/Fuzzing.h"
#include "tests/support/Tables.h"

#include <cmath>

using namespace sonomorph;
using namespace sonomorph::metadata;
using namespace sonomorph::table;
using namespace sonomorph::testing;

namespace {

void checkCell(const Table& table, const TableRow& row, std::size_t column) {
    const std::string& cell = row.cells[column];
    requireUtf8(cell);
    const Result<double> number = table.number(row, column);
    require(!number || std::isfinite(*number), "a number is finite");

    const std::string line = csvCell(cell) + ",end";
    const Result<TableRow> read = RowReader(line, ',').next();
    require(read && read->cells.size() == 2 && read->cells[0] == cell, "a cell survives writing");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input = inputOf(data, size);
    if (const Result<std::vector<UcsCategory>> list = parseUcsList(input)) {
        const Thesaurus thesaurus(*list);
        require(!thesaurus(list->front().subCategory).empty(), "a category's name finds it");
    }
    const Result<WholeTable> table = parseTable(input, {"path"});
    if (!table) {
        requireUtf8(table.failure().reason);
        return 0;
    }
    for (const TableRow& row : table->rows) {
        require(row.cells.size() == table->columns().size(), "a row has one cell a column");
        for (std::size_t column = 0; column < std::min<std::size_t>(row.cells.size(), 8);
             ++column) {
            checkCell(*table, row, column);
        }
    }
    return 0;
}
