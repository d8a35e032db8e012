#pragma once

#include "db/search/query/Query.h"

// A query as named fields of text. The command line's search options are these fields, and a saved
// search is a list of them.

namespace sonomorph::db {

/// In front of a profile's name, for the classes that are left out.
inline constexpr std::string_view notPrefix = "not-";

struct QueryField {
    std::string name;
    std::string value;
};

/// Sets or adds to one field. "region", "event", "signature" and "imitation" concern the example
/// that was named last. A failure begins with the field's name and says what it takes.
class QueryBuilder {
public:
    explicit QueryBuilder(Query start = {}) : query_(std::move(start)) {}

    std::optional<Failure> set(std::string_view name, std::string_view value);
    const Query& query() const { return query_; }

private:
    bool setCondition(std::string_view name, std::string_view value);
    bool setLikeness(std::string_view name, std::string_view value);
    bool setOrder(std::string_view name, std::string_view value);
    Example& lastExample();

    Query query_;
    bool lastWasLiked_ = true;
};

/// The fields that build the query; those that have their default are left out.
std::vector<QueryField> fieldsOf(const Query& query);

} // namespace sonomorph::db
