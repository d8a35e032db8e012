#include "core/training/classifiers/Chain.h"

#include "core/base/text/Ascii.h"

#include <array>

namespace sonomorph::classifiers {
namespace {

using Numbers = std::vector<std::size_t>;

constexpr std::size_t largestNumber = 1000;
constexpr int modelStage = 4;

struct Step {
    std::string_view name;
    int stage;
    std::size_t mostNumbers;
    std::size_t defaultNumber;
    void (*apply)(Chain&, const Numbers&);
};

constexpr std::array<Step, 14> knownSteps{{
    {"irmfsp", 0, 1, 20,
     [](Chain& chain, const Numbers& numbers) {
         chain.selection = Chain::Selection::InertiaRatio;
         chain.selectedCount = numbers[0];
     }},
    {"sfs", 0, 1, 20,
     [](Chain& chain, const Numbers& numbers) {
         chain.selection = Chain::Selection::Forward;
         chain.selectedCount = numbers[0];
     }},
    {"boxcox", 1, 0, 0, [](Chain& chain, const Numbers&) { chain.boxCox = true; }},
    {"pca", 2, 1, 20,
     [](Chain& chain, const Numbers& numbers) { chain.principalComponents = numbers[0]; }},
    {"lda", 3, 0, 0, [](Chain& chain, const Numbers&) { chain.discriminants = true; }},
    {"gaussian", modelStage, 0, 0, [](Chain&, const Numbers&) {}},
    {"gaussian-full", modelStage, 0, 0,
     [](Chain& chain, const Numbers&) { chain.fullCovariance = true; }},
    {"gmm", modelStage, 1, 3,
     [](Chain& chain, const Numbers& numbers) { chain.mixtureComponents = numbers[0]; }},
    {"gmm-full", modelStage, 1, 3,
     [](Chain& chain, const Numbers& numbers) {
         chain.mixtureComponents = numbers[0];
         chain.fullCovariance = true;
     }},
    {"knn", modelStage, 1, 3,
     [](Chain& chain, const Numbers& numbers) {
         chain.model = Chain::Model::Neighbours;
         chain.neighbours = numbers[0];
     }},
    {"logistic", modelStage, 0, 0,
     [](Chain& chain, const Numbers&) { chain.model = Chain::Model::Network; }},
    {"network", modelStage, 2, 32,
     [](Chain& chain, const Numbers& numbers) {
         chain.model = Chain::Model::Network;
         chain.network.hiddenSizes = numbers;
     }},
    {"hmm", modelStage, 1, 3,
     [](Chain& chain, const Numbers& numbers) {
         chain.model = Chain::Model::Markov;
         chain.states = numbers[0];
     }},
    {"part", modelStage, 0, 0,
     [](Chain& chain, const Numbers&) { chain.model = Chain::Model::Rules; }},
}};

} // namespace

Result<Chain> parseChain(std::string_view name) {
    const auto failure = [name](const std::string& cause) {
        return Failure{"the model \"" + std::string(name) + "\" " + cause + "; write " +
                       std::string(chainSyntax)};
    };
    const std::string lowerName = text::lowerAscii(name);
    Chain chain;
    int stage = -1;
    for (const std::string_view text : text::split(lowerName, '+')) {
        const std::vector<std::string_view> parts = text::split(text::trimmed(text), ':');
        const Step* step = std::ranges::find(knownSteps, parts[0], &Step::name);
        if (step == knownSteps.end() || parts.size() > step->mostNumbers + 1) {
            return failure("has the unknown step \"" + std::string(text) + '"');
        }
        if (step->stage <= stage || (step->name == "part" && stage >= 0)) {
            return failure("has " + std::string(step->name) + " out of place");
        }
        Numbers numbers;
        for (const std::string_view part : std::span(parts).subspan(1)) {
            numbers.push_back(text::parseWhole(part).value_or(0));
            if (numbers.back() < 1 || numbers.back() > largestNumber) {
                return failure("needs a number from 1 to " + std::to_string(largestNumber) +
                               " after " + std::string(step->name));
            }
        }
        step->apply(chain, numbers.empty() ? Numbers{step->defaultNumber} : numbers);
        stage = step->stage;
    }
    if (stage != modelStage) {
        return failure("does not end in a classifier");
    }
    return chain;
}

} // namespace sonomorph::classifiers
