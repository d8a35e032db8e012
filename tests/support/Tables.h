#pragma once

#include "core/base/table/Table.h"

namespace sonomorph::testing {

/// A small table with all its rows at hand.
struct WholeTable : table::Table {
    std::vector<table::TableRow> rows;
};

inline Result<WholeTable> readWhole(Result<table::Table> table) {
    if (!table) {
        return table.failure();
    }
    WholeTable whole{std::move(*table)};
    const std::optional<Failure> failure = whole.forEachRow([&](const table::TableRow& row) {
        whole.rows.push_back(row);
        return std::nullopt;
    });
    return failure ? Result<WholeTable>(*failure) : std::move(whole);
}

inline Result<WholeTable> parseTable(const std::string& bytes,
                                     const std::vector<std::string>& required) {
    return readWhole(table::Table::parse(bytes, required));
}

inline Result<WholeTable> readTable(const std::filesystem::path& path,
                                    const std::vector<std::string>& required) {
    return readWhole(table::Table::open(path, required));
}

} // namespace sonomorph::testing
