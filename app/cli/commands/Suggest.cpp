#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "db/engine/Suggester.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::cli {
namespace {

constexpr unsigned defaultSuggestionCount = 20;

std::vector<std::string> learnableTags(db::Engine& library) {
    std::vector<std::string> tags;
    for (const auto& [name, sounds] : library.read(db::listTags)) {
        if (sounds >= suggestion::TagModel::fewestTagged) {
            tags.push_back(name);
        }
    }
    if (tags.empty()) {
        printWarning("there is no tag to learn from; give one to " +
                     std::to_string(suggestion::TagModel::fewestTagged) +
                     " or more sounds with: sonomorph-cli tag add TAG FILE...");
    }
    return tags;
}

ExitCode printSuggestions(const Arguments& arguments) {
    const std::size_t limit = arguments.count("limit", 0).value_or(defaultSuggestionCount);
    const double least =
        arguments.number("confidence", 0, 1).value_or(suggestion::TagModel::suggestingConfidence);
    db::Engine library = readLibrary(arguments);
    const bool isAll = arguments.operands().empty();
    const std::vector<std::string> tags = isAll ? learnableTags(library) : arguments.operands();

    std::vector<Result<std::vector<db::Hit>>> found =
        library.suggester().soundsForEach(tags, static_cast<float>(least), limit);
    struct Suggestion {
        std::string tag;
        std::filesystem::path path;
        float confidence = 0;
    };
    std::vector<Suggestion> suggestions;
    for (std::size_t tag = 0; tag < tags.size(); ++tag) {
        if (!found[tag] && isAll) {
            continue; // its sounds are missing or silent
        }
        for (const db::Hit& hit : orFail(std::move(found[tag]))) {
            if (const std::optional<std::filesystem::path> path =
                    library.read(db::pathOfSound, hit.sound)) {
                suggestions.push_back({tags[tag], *path, hit.score});
            }
        }
    }

    TextTable table({"confidence", "tag", "path"});
    for (const auto& [tag, path, confidence] : suggestions) {
        if (arguments.json()) {
            printJson(Json::object().addPath(path).add("tag", tag).add("confidence", confidence));
        }
        table.addRow({text::formatFixed(confidence, 2), tag, path.string()});
    }
    if (suggestions.empty() && !tags.empty()) {
        printWarning("no sound is near enough; tag a few more, or try --confidence 0.2");
    } else if (!suggestions.empty() && !arguments.json()) {
        table.print();
    }
    return ExitCode::Done;
}

void printNaming(const Arguments& arguments, const std::filesystem::path& path,
                 const listening::Naming& naming, TextTable& table) {
    Json words = Json::array();
    std::vector<std::string> plainWords;
    for (const auto& [word, confidence] : naming.words) {
        words.append(Json::object().add("word", word).add("confidence", confidence));
        plainWords.push_back(word);
    }
    const metadata::UcsCategory category = naming.category.value_or(metadata::UcsCategory());
    if (arguments.json()) {
        printJson(Json::object()
                      .addPath(path)
                      .add("category", !naming.category
                                           ? Json()
                                           : Json::object()
                                                 .add("id", category.id)
                                                 .add("category", category.category)
                                                 .add("subcategory", category.subCategory)
                                                 .add("confidence", naming.categoryConfidence))
                      .add("words", words));
    }
    table.addRow({category.id, text::joinWith(plainWords, ", "), path.string()});
}

ExitCode printNamings(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    db::Suggester& suggester = library.suggester();
    TextTable table({"category", "words", "path"});
    ExitCode code = ExitCode::Done;
    for (const std::string& operand : arguments.operands()) {
        const std::filesystem::path path = db::absolutePath(operand);
        const std::optional<db::SoundId> sound = library.read(db::findSound, path);
        if (const std::optional<listening::Naming> naming =
                sound ? suggester.namingFor(*sound) : std::nullopt) {
            printNaming(arguments, path, *naming, table);
        } else {
            printWarning(path.string() + ": " +
                         (sound ? "silent, or not yet heard" : "not in the library") +
                         "; scan its folder");
            code = ExitCode::SomeFilesFailed;
        }
    }
    if (!arguments.json()) {
        table.print();
    }
    return code;
}

template <bool Present>
ExitCode setRefusal(const Arguments& arguments) {
    return editFiles(arguments, 1, [&](db::SoundId sound) {
        return db::SetRefusal{sound, arguments.operands().front(), Present};
    });
}

} // namespace

std::vector<Command> suggestionCommands() {
    return {
        {"suggest",
         "[TAG...]",
         "List sounds that resemble those with a tag; 'tag add' accepts them",
         "suggest sci-fi --limit 10",
         {{"limit", "N", "At most so many for each tag; by default 20"},
          {"confidence", "P", "At least so sure, from 0 to 1; by default 0.5"}},
         printSuggestions},
        {"identify",
         "FILE...",
         "Suggest a UCS category and words, as the listening model hears a sound",
         "identify 0001.wav",
         {},
         printNamings},
        {"refusal add",
         "TAG FILE...",
         "Never suggest this tag for these sounds, and learn from that",
         "refusal add sci-fi kettle.wav",
         {},
         setRefusal<true>},
        {"refusal remove",
         "TAG FILE...",
         "Withdraw that",
         "refusal remove sci-fi kettle.wav",
         {},
         setRefusal<false>},
    };
}

} // namespace sonomorph::cli
