#pragma once

#include "core/analysis/live/Imitation.h"
#include "core/analysis/morphology/Profile.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/base/Result.h"
#include "core/base/TimeSpan.h"
#include "db/search/query/Weights.h"
#include "db/store/sounds/Ids.h"

#include "core/analysis/similarity/Sketch.h"
#include <bitset>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sonomorph::db {

/// Classes of one profile, by `ClassIndex`, of which any may match. None set means no condition.
using ClassSet = std::bitset<morphology::maxClassCount>;

/// A sound to compare with, in the library or not.
struct Example {
    std::filesystem::path path;
    PartNumber part = wholePart;
    std::optional<TimeSpan> region; ///< takes the place of `part`
    /// For a sound that is no file, such as a recorded imitation; `path` then only names it.
    std::optional<similarity::Signature> signature;
    bool isImitation = false; ///< a voice that stands for the sound that is wanted
    int signatureVersion = similarity::currentSignatureVersion;

    bool operator==(const Example&) const = default;
};

enum class Comparison : std::uint8_t { Less, AtMost, Equal, NotEqual, AtLeast, Greater };

/// A test of one of `summaryKeys()`, on the whole file. An undefined value passes no test.
struct DescriptorTest {
    std::string key;
    Comparison comparison = Comparison::Equal;
    double value = 0;

    bool operator==(const DescriptorTest&) const = default;
};

/// Reads "spectral_centroid_hz.mean>2000". The failure for a wrong name gives the nearest right
/// one.
Result<DescriptorTest> parseDescriptorTest(std::string_view text);
std::string toText(const DescriptorTest& test);

/// A metadata field, "channels" or "rate", whose whole value is any of these, in any letter case.
struct FieldTest {
    std::string field;
    std::vector<std::string> values; ///< an empty one stands for none

    bool operator==(const FieldTest&) const = default;
};

enum class SortKey : std::uint8_t {
    Match,
    Name,
    Path,
    Duration,
    Rating,
    SampleRate,
    Channels,
    Added,
    Field, ///< `Query::sortField`
    Class, ///< in `Query::sortProfile`
};

inline constexpr std::array<std::string_view, 10> sortKeyNames{
    "match",       "name",     "path",  "duration", "rating",
    "sample-rate", "channels", "added", "field",    "class"};

inline constexpr std::size_t usualNearCount = 100;

/// What to find. All conditions must hold; classes, note and duration for one and the same part.
/// Examples, a sketch and `about` rank; without them, text relevance and the classes' strength do.
struct Query {
    std::string text;
    bool useThesaurus = true;
    /// If no sound has all the words, falls back on the sounds that have the most of them.
    bool allowsPartial = false;
    /// Appends sounds whose embeddings match the text after those that contain its words.
    bool findsByEar = false;
    morphology::PerProfile<ClassSet> classes;
    /// After the sounds that have the classes, the nearest of those that meet all else: up to the
    /// limit, or `usualNearCount` without one.
    bool findsNear = false;
    std::vector<int> notesMidi; ///< any of them, or any of the pitch classes that are set
    /// Of the file or, in a file of several events, of any event.
    std::optional<double> minDurationS;
    std::optional<double> maxDurationS;
    /// A part is left out if it has one of these, or its whole file has.
    morphology::PerProfile<ClassSet> notClasses;
    std::vector<int> notNotesMidi;

    std::vector<std::string> tags;
    int minRating = 0;
    bool favouritesOnly = false;
    std::filesystem::path folder; ///< at any depth; empty for all
    std::vector<std::filesystem::path> notFolders;
    std::string collection;
    std::vector<DescriptorTest> where;
    std::vector<FieldTest> fields; ///< one for each field at most

    std::vector<Example> like; ///< left out of the results
    std::vector<Example> unlike;
    Weights weights = withSource(similarity::defaultWeights, 1);
    Weights imitationWeights = withSource(live::defaultImitationWeights, 0); ///< see `weightsOf`
    similarity::Sketch sketch;
    std::string about; ///< free text, matched against the embeddings

    /// One result for each recording: its best matching file. Copies of an example are left out.
    bool foldsDuplicates = false;
    /// One result for each set of split files: the first channel that matches.
    bool joinsSplitFiles = false;

    /// Match puts the best first, and Rating and Added the highest; the others count upwards.
    SortKey sortKey = SortKey::Match;
    morphology::Profile sortProfile = morphology::Profile::Dynamic;
    std::string sortField;
    bool reversed = false;
    std::optional<std::size_t> limit; ///< the most hits to return

    bool operator==(const Query&) const = default;
};

/// The profiles in which a shape answers to none of the classes that a query asks for.
std::vector<morphology::Profile> profilesMissed(const Query& query, const morphology::Shape& shape);

/// Whether an imitation is among the liked examples.
bool imitates(const Query& query);

/// Whether the spacing of takes matters: the query asks for a repetition or a grain, or gives
/// rhythm half the weight of its heaviest aspect or more.
bool asksForRhythm(const Query& query);

/// The weights in force. Imitations have a separate set, so the usual weights are preserved.
template <class AnyQuery>
auto& weightsOf(AnyQuery& query) {
    return imitates(query) ? query.imitationWeights : query.weights;
}
Weights defaultWeightsOf(const Query& query);

/// One of the conditions of a query, which can be cleared by itself.
struct Condition {
    enum class Kind : std::uint8_t {
        Text,
        Classes, ///< for the pitch profile, the notes too
        NotClasses,
        Duration,
        Tag,
        Rating,
        Favourite,
        Folder,
        NotFolder,
        Collection,
        Where,
        Field,
    };
    Kind kind = Kind::Text;
    std::size_t index = 0; ///< which profile, tag, folder, descriptor test or field

    bool operator==(const Condition&) const = default;
};

/// Adds a value to those that a field may have, or takes it away.
void setFieldValue(Query& query, const std::string& field, const std::string& value, bool isWanted);
bool hasFieldValue(const Query& query, const std::string& field, const std::string& value);

/// The conditions that are set.
std::vector<Condition> conditionsOf(const Query& query);

Query without(Query query, Condition condition);

} // namespace sonomorph::db
