#include "core/analysis/learning/Random.h"
#include "core/training/classifiers/BoxCox.h"
#include "core/training/classifiers/Chain.h"
#include "core/training/classifiers/CrossValidation.h"
#include "core/training/classifiers/GaussianMixture.h"
#include "core/training/classifiers/HiddenMarkov.h"
#include "core/training/classifiers/Neighbours.h"
#include "core/training/classifiers/Projection.h"
#include "core/training/classifiers/Rules.h"
#include "core/training/classifiers/Selection.h"
#include "tests/support/Analysed.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <numeric>

namespace learning_test {

using namespace sonomorph;
using namespace sonomorph::classifiers;
using namespace sonomorph::learning;

namespace {

using Floats = std::vector<float>;
using Indices = std::vector<size_t>;

/// Three classes that the first two features tell apart, beside noise, a constant and gaps.
Examples threeClouds() {
    Random random(7);
    Examples examples{{}, {}, 3};
    for (size_t row = 0; row < 150; ++row) {
        const size_t label = row % 3;
        examples.labels.push_back(label);
        examples.features.appendRow(Floats{float(random.normal(label == 1 ? 6 : 0)),
                                           float(1000 * random.normal(label == 2 ? 6 : 0)),
                                           float(random.normal()), 5, NAN,
                                           row % 4 == 0 ? NAN : float(random.uniform())});
    }
    return examples;
}

/// Four clouds, of which opposite ones share a class, so that no line separates the classes.
Examples crossedClouds() {
    Random random(3);
    Examples examples{{}, {}, 2};
    for (size_t row = 0; row < 200; ++row) {
        const size_t x = row % 2;
        const size_t y = row / 2 % 2;
        examples.features.appendRow(
            Floats{float(random.normal(double(x), 0.1)), float(random.normal(double(y), 0.1))});
        examples.labels.push_back(x ^ y);
    }
    return examples;
}

double recallOf(const Examples& examples, const char* name) {
    const Chain chain = *parseChain(name);
    return *crossValidate(examples, stratifiedFolds(examples, 3), [&](const Examples& part) {
                return fitChain(part, chain);
            }).meanRecall();
}

} // namespace

class LearningTest : public QObject {
    Q_OBJECT

private slots:
    void aMarkovModelHearsOrderAndLearnsUnevenStates() {
        Random random(1);
        const auto sequences = [&random](double first, double second, size_t count) {
            Examples frames{{}, {}, 1};
            for (size_t row = 0; row < 40 * count; ++row) {
                frames.features.appendRow(
                    Floats{float(random.normal(row % 40 < 8 ? first : second))});
                frames.labels.push_back(0);
                frames.groups.push_back(row / 40);
            }
            return frames;
        };
        const HiddenMarkov rising(sequences(0, 8, 30), 2);
        Examples forwards = sequences(0, 8, 1);
        const double likelihood = rising.logLikelihood(forwards.features);
        // Half a nat for each frame, and one move: far better than the halves that it starts from.
        VERIFY_NEAR(likelihood, -20 - 3, 8);
        std::ranges::reverse(forwards.features.values());
        QVERIFY(rising.logLikelihood(forwards.features) < likelihood - 8);
    }

    void rulesFindTheThresholdsAndIgnoreNoise() {
        const Examples examples = threeClouds();
        const RuleList list(examples);
        QCOMPARE(list.rules().size(), 3U);
        QVERIFY(list.rules().back().conditions.empty());
        for (const Rule& rule : list.rules()) {
            QVERIFY(rule.covered - rule.wrong >= 49);
            QVERIFY(std::ranges::all_of(rule.conditions,
                                        [](Threshold test) { return test.feature < 2; }));
        }
        QCOMPARE(list.classify(Floats{6, 0, 0, 5, NAN, 0}), 1U);
        QCOMPARE(list.classify(Floats{0, 6000, 0, 5, NAN, 0}), 2U);
        QVERIFY(!parseChain("lda+part") && parseChain("irmfsp+hmm:4")->states == 4);
    }

    void randomNumbersAreSplitMix64() {
        Random random(0);
        QCOMPARE(random.next(), 0xE220A8397B1DCDAFU);
        QCOMPARE(random.next(), 0x6E789E6AA1B965F4U);

        std::vector<double> values(20000);
        std::ranges::generate(values, [&] { return random.normal(3, 2); });
        VERIFY_NEAR(meanAndVariance(values).mean, 3, 0.05);
        VERIFY_NEAR(meanAndVariance(values).variance, 4, 0.15);

        const Indices sorted{0, 1, 2, 3, 4, 5, 6, 7};
        Indices shuffled = sorted;
        random.shuffle(shuffled);
        QVERIFY(shuffled != sorted && std::ranges::is_permutation(shuffled, sorted));
    }

    void standardisingFillsGapsAndSilencesConstants() {
        const Standardiser standardise = fitStandardiser({{1, 7, NAN}, {5, 7, NAN}, {NAN, 7, NAN}});
        QCOMPARE(standardise(Floats{7, 9, 1}), (Floats{2, 0, 0}));
        QCOMPARE(standardise(Floats{NAN, 7, INFINITY}), (Floats{0, 0, 0}));
    }

    void boxCoxTakesTheLogarithmOfAGeometricSeries() {
        // The logarithms are symmetric, so the variance is even in the power, and least at 0.
        const BoxCox bend = fitBoxCox({{1}, {10}, {100}, {1000}, {10000}});
        VERIFY_NEAR(bend.curves[0].power, 0, 1e-3);
        VERIFY_NEAR(bend(Floats{1000})[0], std::log(10), 0.01);
        QVERIFY(std::isfinite(bend(Floats{-5})[0]));
        QVERIFY(std::isnan(bend(Floats{NAN})[0]));
    }

    void boxCoxUndoesSquaring() {
        Random random(1);
        Matrix squares;
        for (int row = 0; row < 5000; ++row) {
            squares.appendRow(Floats{float(std::pow(random.normal(5, 1), 2))});
        }
        VERIFY_NEAR(fitBoxCox(squares).curves[0].power, 0.5, 0.06);
    }

    void principalComponentsFollowTheSpread() {
        // ±10 along (3, 4) / 5 and ±5 along (4, −3) / 5, around (1, 1).
        const Matrix points{{7, 9}, {-5, -7}, {5, -2}, {-3, 4}};
        const Projection project = fitPrincipalComponents(points, 5);
        VERIFY_NEAR(project(Floats{7, 9})[0], 10, 1e-5);
        VERIFY_NEAR(project(Floats{7, 9})[1], 0, 1e-5);
        VERIFY_NEAR(project(Floats{5, -2})[1], 5, 1e-5);
        QCOMPARE(fitPrincipalComponents(points, 1).axes.rows(), 1U);
    }

    void discriminantsWeighTheMeansByTheInverseCovariance() {
        // Variances 4 and 1, means (2, 2) apart: the axis is (2/4, 2/1) / √5.
        const Examples examples{
            {{2, 1}, {2, -1}, {-2, 1}, {-2, -1}, {4, 3}, {4, 1}, {0, 3}, {0, 1}},
            {0, 0, 0, 0, 1, 1, 1, 1},
            2};
        const Projection project = fitDiscriminants(examples, 0);
        QCOMPARE(project.axes.rows(), 1U);
        VERIFY_NEAR(project.axes(0, 0), 0.5 / std::sqrt(5), 1e-6);
        VERIFY_NEAR(project.axes(0, 1), 2 / std::sqrt(5), 1e-6);
    }

    void inertiaRatioPassesOverARedundantFeature() {
        // Ratios 0, 4/5, 4/5 and 1/2. The third is twice the second, and gone once that is taken.
        const Examples examples{
            {{1, -3, -6, 0}, {-1, -1, -2, -2}, {1, 1, 2, 0}, {-1, 3, 6, 2}}, {0, 0, 1, 1}, 2};
        QCOMPARE(selectByInertiaRatio(examples, 1), Indices{1});
        const Indices chosen = selectByInertiaRatio(examples, 4);
        QVERIFY(chosen.size() > 1);
        QCOMPARE(std::ranges::count(chosen, 2U), 0);
    }

    void forwardSelectionStopsWhenNothingHelps() {
        const auto score = [](std::span<const size_t> columns) {
            const std::vector<double> gains{1, -1, 3, 0, 2};
            return std::accumulate(columns.begin(), columns.end(), 0.0,
                                   [&](double sum, size_t column) { return sum + gains[column]; });
        };
        QCOMPARE(selectForward(5, 5, score), (Indices{2, 4, 0}));
        QCOMPARE(selectForward(5, 2, score), (Indices{2, 4}));
    }

    void gaussianPosteriorIsTheRatioOfDensities() {
        // N(0, 1) against N(4, 4) at 2: e^−2 against e^−½ / 2. The third class has no examples.
        const Examples examples{{{-1}, {1}, {2}, {6}, {2}, {6}}, {0, 0, 1, 1, 1, 1}, 3};
        const Floats shares = fitGaussianMixtures(examples, {.ridge = 0})->probabilities(Floats{2});
        VERIFY_NEAR(shares[0], 1 / (1 + std::exp(1.5) / 2), 1e-6);
        QCOMPARE(shares[2], 0.0F);
    }

    void onlyAFullCovarianceSeesCorrelation() {
        // Variances 4 and 1 along the two diagonals, swapped between the classes. At (1, 1) the
        // squared distances are 2/4 and 2/1.
        const Examples examples{
            {{2, 2}, {-2, -2}, {1, -1}, {-1, 1}, {2, -2}, {-2, 2}, {1, 1}, {-1, -1}},
            {0, 0, 0, 0, 1, 1, 1, 1},
            2};
        const Floats point{1, 1};
        const MixtureOptions full{.fullCovariance = true, .ridge = 0};
        VERIFY_NEAR(fitGaussianMixtures(examples, full)->probabilities(point)[0],
                    1 / (1 + std::exp(-0.75)), 1e-6);
        VERIFY_NEAR(fitGaussianMixtures(examples, {})->probabilities(point)[0], 0.5, 1e-6);
    }

    void neighboursVoteAndTheNearestBreaksATie() {
        const Examples examples{{{0}, {1}, {2}, {10}}, {2, 1, 1, 0}, 3};
        VERIFY_NEAR(fitNeighbours(examples, 3)->probabilities(Floats{0})[1], 2.0 / 3, 0.01);
        QCOMPARE(fitNeighbours(examples, 2)->classify(Floats{0}), 2U);
        QCOMPARE(fitNeighbours(examples, 99)->classify(Floats{10}), 1U);
    }

    void logisticRegressionFindsTheBalancedWeightedOdds() {
        // Class 0 has 3/4 of its weight at x = 0, and class 1 has 1/4 of its much larger weight.
        const Examples examples{{{0}, {1}, {0}, {1}}, {0, 0, 1, 1}, 2, {3, 1, 10, 30}};
        const Network network = Network::fit(examples, {.weightDecay = 0});
        VERIFY_NEAR(network.probabilities(Floats{0})[0], 0.75, 0.005);
        VERIFY_NEAR(network.probabilities(Floats{1})[0], 0.25, 0.005);
        VERIFY_NEAR(network.probabilities(Floats{NAN})[0], 0.5, 0.005);
    }

    void aNetworkComputesWhatItsTextSays() {
        // The input 3 becomes (3 − 1) · 0.5 = 1, the hidden layer (2, 0), the outputs (2, 1).
        const Result<Network> network =
            Network::fromText("network 1 2 1 2 2\n1\n0.5\n2 -1\n0 0\n1 0\n5 7\n0 1\n");
        QVERIFY(network);
        VERIFY_NEAR(network->probabilities(Floats{3})[0], 1 / (1 + std::exp(-1)), 1e-6);
    }

    void aNetworkIsReproducibleAndSurvivesItsText() {
        const Examples examples = threeClouds();
        NetworkOptions options{.hiddenSizes = {8, 4}, .members = 2, .inputNoise = 0.2F};
        const Network network = Network::fit(examples, options);
        const std::string text = network.toText();
        QCOMPARE(Network::fit(examples, options).toText(), text);
        options.seed = 2;
        QVERIFY(Network::fit(examples, options).toText() != text);

        const Result<Network> read = Network::fromText(text);
        QVERIFY(read);
        QCOMPARE(read->toText(), text);
        const Floats between{3, 0, 0, 5, NAN, NAN};
        VERIFY_NEAR(read->probabilities(between)[1], network.probabilities(between)[1], 0.002);

        for (const std::string& damaged :
             {text.substr(0, text.size() / 2), text + "1", std::string("network 1 1 99999999999 2"),
              std::string()}) {
            QVERIFY(!Network::fromText(damaged));
        }
    }

    void everyChainSeparatesClearClasses_data() {
        QTest::addColumn<QByteArray>("name");
        for (const char* name :
             {"gaussian", "gaussian-full", "irmfsp+boxcox+lda+gmm", "sfs+gmm-full:2", "lda+knn",
              "irmfsp:2+knn:5", "pca:4+logistic", "Network:8:8"}) {
            QTest::newRow(name) << QByteArray(name);
        }
    }
    void everyChainSeparatesClearClasses() {
        QFETCH(QByteArray, name);
        VERIFY_NEAR(recallOf(threeClouds(), name), 1, 0.04);

        const Examples one{{{1, 2}}, {1}, 2};
        QCOMPARE(fitChain(one, *parseChain(name.toStdString()))->classify(Floats{NAN, 3}), 1U);
    }

    void mixturesAndHiddenLayersSeparateWhatALineCannot() {
        QVERIFY(recallOf(crossedClouds(), "logistic") < 0.7);
        QVERIFY(recallOf(crossedClouds(), "gaussian") < 0.7);
        QVERIFY(recallOf(crossedClouds(), "gmm:2") > 0.98);
        QVERIFY(recallOf(crossedClouds(), "network:8") > 0.98);
    }

    void chainNamesAreReadOrExplained() {
        QVERIFY((*parseChain("irmfsp:7+boxcox+lda+gmm") ==
                 Chain{.selection = Chain::Selection::InertiaRatio,
                       .selectedCount = 7,
                       .boxCox = true,
                       .discriminants = true,
                       .mixtureComponents = 3}));
        for (const char* name :
             {"", "svm", "lda", "gmm+lda", "knn:0", "knn:x", "knn:3:3", "lda:2+knn", "knn+knn"}) {
            QVERIFY2(!parseChain(name), name);
        }
        QVERIFY(parseChain("lda+svm").failure().reason.find("\"svm\"") != std::string::npos);
    }

    void foldsAreStratifiedAndKeepGroupsTogether() {
        Examples examples{{}, {}, 2};
        for (size_t row = 0; row < 90; ++row) {
            examples.labels.push_back(row < 15 ? 0 : 1);
            examples.groups.push_back(100 + row / 3);
        }
        const Indices folds = stratifiedFolds(examples, 5);
        BasicMatrix<int> counts(5, 2);
        for (size_t row = 0; row < folds.size(); ++row) {
            QCOMPARE(folds[row], folds[row / 3 * 3]);
            ++counts(folds[row], examples.labels[row]);
        }
        QVERIFY((counts == BasicMatrix<int>{{3, 15}, {3, 15}, {3, 15}, {3, 15}, {3, 15}}));
        QVERIFY(stratifiedFolds(examples, 5, 2) != folds);
    }

    void crossValidationNeverShowsAModelItsTestExamples() {
        // Each example's nearest other one is of the other class.
        const Examples examples{{{0}, {1}, {10}, {11}}, {0, 1, 1, 0}, 2};
        const Fitter nearest = [](const Examples& part) { return fitNeighbours(part, 1); };
        QCOMPARE(crossPredict(examples, Indices{4, 9, 4, 9}, nearest), (Indices{1, 0, 0, 1}));
    }

    void meanRecallLeavesOutSmallClasses() {
        Confusion confusion(4);
        QVERIFY(!confusion.meanRecall());
        for (size_t index = 0; index < 10; ++index) {
            confusion.add(0, index < 9 ? 0 : 1);
            confusion.add(index < 6 ? 1 : 2, index < 3 ? 1 : 0);
        }
        QCOMPARE(confusion.count(2, 0), 4U);
        QCOMPARE(*confusion.recall(2), 0.0);
        QVERIFY(!confusion.recall(3));
        QCOMPARE(*confusion.meanRecall(), (0.9 + 0.5) / 2);
    }
};

const testing::Suite suite = testing::suiteOf<LearningTest>();

} // namespace learning_test

#include "LearningTest.moc"
