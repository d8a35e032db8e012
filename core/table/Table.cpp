#include "core/table/Table.h"

#include "core/text/Ascii.h"

#include <algorithm>
#include <cassert>
#include <set>
#include <utility>

namespace sonomorph::table {
namespace {

constexpr std::size_t mostRowsAboveHeader = 100;
constexpr std::size_t rowsReadAhead = 100;
constexpr std::size_t mostRowBytes = 16'000'000;

std::string lineName(const TableRow& row) {
    return "line " + std::to_string(row.line);
}

std::string_view separatorsToTry(std::string_view text) {
    const std::string_view line = text.substr(text.starts_with('"') ? 1 : 0, 5);
    const bool isNamed = line.size() == 5 && text::lowerAscii(line).starts_with("sep=") &&
                         std::string_view(",;\t|:").find(line.back()) != std::string_view::npos;
    return isNamed ? line.substr(4) : "\t;,|";
}

struct Header {
    TableRow row;
    char separator;
    RowReader rest;
    std::vector<std::string> missing;

    bool isBetterThan(const Header& other) const {
        if (missing.size() != other.missing.size()) {
            return missing.size() < other.missing.size();
        }
        // A title may be a single word that is also a column's name.
        return row.cells.size() > other.row.cells.size() &&
               (other.row.cells.size() <= 1 || row.line == other.row.line);
    }
};

/// The row that comes closest to being the header, with any separator.
Header findHeader(std::string_view text, const std::vector<std::string>& required) {
    Header best{{}, ',', RowReader({}, ','), required};
    for (const char separator : separatorsToTry(text)) {
        RowReader reader(text, separator);
        for (std::size_t count = 0; count < mostRowsAboveHeader && !reader.atEnd(); ++count) {
            const Result<TableRow> row = reader.next();
            if (!row) {
                break;
            }
            Header candidate{*row, separator, reader, required};
            std::erase_if(candidate.missing, [&row](const std::string& name) {
                return std::ranges::find(row->cells, columnKeyOf(name), columnKeyOf) !=
                       row->cells.end();
            });
            if (candidate.isBetterThan(best)) {
                best = std::move(candidate);
            }
        }
    }
    return best;
}

std::string listed(const std::vector<std::string>& names) {
    constexpr std::size_t mostShown = 12;
    std::string list;
    for (std::size_t index = 0; index < std::min(names.size(), mostShown); ++index) {
        list += (index > 0 ? ", \"" : "\"") + text::repairUtf8(names[index].substr(0, 60)) + '"';
    }
    return names.size() > mostShown ? list + ", …" : list;
}

std::optional<Failure> faultOf(const Header& header) {
    if (header.row.cells.empty()) {
        return Failure{"the table is empty; it needs a header with " + listed(header.missing)};
    }
    if (!header.missing.empty()) {
        return Failure{"the table has no column " + listed(header.missing) + "; " +
                       lineName(header.row) + " has " + listed(header.row.cells)};
    }
    std::set<std::string> seen;
    for (const std::string& name : header.row.cells) {
        if (!name.empty() && !seen.insert(columnKeyOf(name)).second) {
            return Failure{lineName(header.row) + " has two columns named " + listed({name})};
        }
    }
    return std::nullopt;
}

} // namespace

std::string columnKeyOf(std::string_view name) {
    std::string key = text::lowerAscii(name);
    std::erase_if(key, [](char each) { return each == ' ' || each == '-' || each == '_'; });
    return key;
}

Result<Table> Table::open(const std::filesystem::path& path,
                          const std::vector<std::string>& requiredColumns) {
    Result<text::ByteStream> bytes = text::ByteStream::open(path, mostMegabytes);
    return bytes ? begin(std::move(*bytes), requiredColumns) : bytes.failure();
}

Result<Table> Table::parse(std::string bytes, const std::vector<std::string>& requiredColumns) {
    return begin(text::ByteStream(std::move(bytes)), requiredColumns);
}

std::optional<std::size_t> Table::findColumn(std::string_view name) const {
    const auto index = static_cast<std::size_t>(
        std::ranges::find(columns_, columnKeyOf(name), columnKeyOf) - columns_.begin());
    return index < columns_.size() ? std::optional(index) : std::nullopt;
}

std::optional<Failure> Table::forEachRow(const Visitor& visit) {
    for (const TableRow& row : firstRows_) {
        if (std::optional<Failure> failure = visit(row)) {
            return failure;
        }
    }
    while (true) {
        const Result<std::optional<TableRow>> row = nextRow();
        if (!row || !*row) {
            return row ? std::nullopt : std::optional(row.failure());
        }
        if (std::optional<Failure> failure = visit(**row)) {
            return failure;
        }
    }
}

Result<Table> Table::begin(text::ByteStream bytes, const std::vector<std::string>& required) {
    assert(!required.empty());
    Table table(std::move(bytes));
    if (const std::optional<Failure> failure = table.decodeMore()) {
        return *failure;
    }
    const Header header = findHeader(table.text_, required);
    if (const std::optional<Failure> fault = faultOf(header)) {
        return *fault;
    }
    table.columns_ = header.row.cells;
    table.separator_ = header.separator;
    table.textPlace_ = table.text_.size() - header.rest.bytesLeft();
    table.line_ = header.rest.line();
    while (table.firstRows_.size() < rowsReadAhead) {
        Result<std::optional<TableRow>> row = table.nextRow();
        if (!row) {
            return row.failure();
        }
        if (!*row) {
            break;
        }
        table.firstRows_.push_back(std::move(**row));
    }
    return table;
}

std::optional<Failure> Table::decodeMore() {
    const Result<std::string> block = bytes_.next();
    if (!block) {
        return block.failure();
    }
    undecoded_ += *block;
    if (!encoding_) {
        if (block->starts_with("PK\x03\x04") || block->starts_with("\xD0\xCF\x11\xE0")) {
            return Failure{"this is a workbook; save its sheet as CSV"};
        }
        encoding_ = text::encodingOf(*block);
        undecoded_.erase(0, encoding_->markBytes);
    }
    hasAllText_ = block->empty();
    const std::string_view bytes(undecoded_.data(),
                                 hasAllText_ ? undecoded_.size()
                                             : text::decodableBytes(*encoding_, undecoded_));
    const std::string text = text::decodeAs(*encoding_, bytes);
    if (findsZeroWithin(text)) {
        return Failure{"this is not a text file; save the table as CSV"};
    }
    hasGuessedEncoding_ |= encoding_->unitBytes == 1 && text != bytes;
    undecoded_.erase(0, bytes.size());
    text_.erase(0, std::exchange(textPlace_, 0));
    text_ += text;
    return std::nullopt;
}

bool Table::findsZeroWithin(std::string_view text) {
    const std::string_view body = text::trimmed(text);
    if (body.empty()) {
        hasZeroAfterText_ |= hasAnyText_ && text.find('\0') != std::string_view::npos;
        return false;
    }
    const auto start = static_cast<std::size_t>(body.data() - text.data());
    const std::size_t end = start + body.size();
    const bool isWithin = hasZeroAfterText_ || text.find('\0', hasAnyText_ ? 0 : start) < end;
    hasAnyText_ = true;
    hasZeroAfterText_ = text.find('\0', end) != std::string_view::npos;
    return isWithin;
}

Result<std::optional<TableRow>> Table::nextWritten() {
    while (textPlace_ < text_.size() || !hasAllText_) {
        RowReader reader(std::string_view(text_).substr(textPlace_), separator_, line_);
        Result<TableRow> row = reader.next();
        // A row that reaches the end of what is here may go on in the next block.
        if (hasAllText_ || (row && !reader.atEnd())) {
            if (!row) {
                return row.failure();
            }
            textPlace_ = text_.size() - reader.bytesLeft();
            line_ = reader.line();
            return std::optional(std::move(*row));
        }
        if (text_.size() - textPlace_ + undecoded_.size() > mostRowBytes) {
            return Failure{"line " + std::to_string(line_) +
                           " starts a row of over 16 MB; is a quote left open?"};
        }
        if (const std::optional<Failure> failure = decodeMore()) {
            return *failure;
        }
    }
    return std::optional<TableRow>();
}

Result<std::optional<TableRow>> Table::nextRow() {
    Result<std::optional<TableRow>> next = nextWritten();
    while (next && *next && ((*next)->cells.empty() || (*next)->cells == columns_)) {
        next = nextWritten();
    }
    if (!next || !*next) {
        return next;
    }
    TableRow& row = **next;
    if (row.cells.size() > columns_.size()) {
        return Failure{lineName(row) + " has " + std::to_string(row.cells.size()) +
                       " cells, but the header has " + std::to_string(columns_.size()) +
                       "; put quotes around a cell that holds the separator"};
    }
    const bool isFull = row.writtenCells >= columns_.size();
    if (row.isOpenEnded && !isFull && areRowsFull_ && rowCount_ > 0) {
        return Failure{"the table is cut off in " + lineName(row) +
                       "; get a whole copy, or complete or delete that line"};
    }
    if (++rowCount_ * columns_.size() > mostCells) {
        return Failure{"the table has more than the limit of 50 million cells"};
    }
    areRowsFull_ = areRowsFull_ && isFull;
    row.cells.resize(columns_.size());
    return next;
}

} // namespace sonomorph::table
