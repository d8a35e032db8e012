#include "core/analysis/Analysis.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QCryptographicHash>
#include <QTest>

namespace model_versions_test {

using namespace sonomorph;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

QByteArray hashOf(const std::vector<fs::path>& models) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (const fs::path& model : models) {
        hash.addData(QByteArray::fromStdString(readFile(model)));
    }
    return hash.result().toHex().left(12);
}

} // namespace

/// Libraries keep what the fitted models made, and know it by a version. When a model changes,
/// raise the version and add a row. The row of a version that has been released never changes.
class ModelVersionsTest : public QObject {
    Q_OBJECT

private slots:
    void modelsAreThoseOfTheirVersion() {
        const std::map<int, QByteArray> analyses{
            {2, "816d3c21c475"}, {3, "3d646b8cbd17"}, {4, "b115483a94ea"}};
        const std::map<int, QByteArray> signatures{{2, "94bf3cb74b72"}};
        const std::map<int, QByteArray> summaries{{1, "d253fc02c231"}};

        // Nothing that the map of imitations makes is kept.
        std::vector<fs::path> stored;
        for (const fs::directory_entry& entry :
             fs::directory_iterator(sourcePath("resources/models"))) {
            if (const fs::path& file = entry.path(); file.extension() == ".txt" &&
                                                     file.stem() != "summary" &&
                                                     file.stem() != "imitation") {
                stored.push_back(file);
            }
        }
        std::ranges::sort(stored);
        QCOMPARE(hashOf(stored), analyses.at(analysis::analysisVersion));
        QCOMPARE(hashOf({sourcePath("resources/models/similarity.txt")}),
                 signatures.at(currentSignatureVersion));
        QCOMPARE(hashOf({sourcePath("resources/models/summary.txt")}),
                 summaries.at(summarySpace.version));
    }
};

const Suite suite = suiteOf<ModelVersionsTest, QCoreApplication>();

} // namespace model_versions_test

#include "ModelVersionsTest.moc"
