#pragma once

#include "core/text/SearchText.h"
#include "core/text/Words.h"

#include <sqlite3.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace sonomorph::testing {

/// Texts in an FTS5 table in memory. Throws on whatever SQLite refuses.
class TextIndex {
public:
    explicit TextIndex(const std::vector<std::string>& texts) {
        sqlite3* opened = nullptr;
        sqlite3_open(":memory:", &opened);
        database_.reset(opened);
        run("CREATE VIRTUAL TABLE t USING fts5(name, tokenize = 'ascii')", {});
        for (const std::string& text : texts) {
            run("INSERT INTO t VALUES (?)", text::indexText(text));
        }
    }

    /// The positions of the matching texts, best first.
    std::vector<int> find(const text::FtsExpressions& search) const {
        if (!search.wanted.empty()) {
            return run("SELECT rowid - 1 FROM t(?) ORDER BY rank", search.wanted);
        }
        return run("SELECT rowid - 1 FROM t EXCEPT SELECT rowid - 1 FROM t(?)",
                   search.unwanted.empty() ? "\"\"" : search.unwanted);
    }

private:
    std::vector<int> run(const char* sql, const std::string& parameter) const {
        sqlite3_stmt* statement = nullptr;
        sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr);
        sqlite3_bind_text(statement, 1, parameter.data(), int(parameter.size()), nullptr);
        std::vector<int> rows;
        while (sqlite3_step(statement) == SQLITE_ROW) {
            rows.push_back(sqlite3_column_int(statement, 0));
        }
        if (statement == nullptr || sqlite3_finalize(statement) != SQLITE_OK) {
            throw std::runtime_error(sqlite3_errmsg(database_.get()) + (" in " + parameter));
        }
        return rows;
    }

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_{nullptr, sqlite3_close};
};

} // namespace sonomorph::testing
