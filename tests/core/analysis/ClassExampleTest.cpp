#include "core/analysis/examples/ClassExample.h"
#include "core/analysis/Analyse.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/VectorMath.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <set>

namespace class_example_test {

using namespace sonomorph;
using namespace sonomorph::examples;
using namespace sonomorph::morphology;

class ClassExampleTest : public QObject {
    Q_OBJECT

private slots:
    void eachExampleIsAnalysedAsItsClass_data() {
        QTest::addColumn<int>("profile");
        QTest::addColumn<int>("index");
        for (const ProfileInfo& info : allProfiles()) {
            for (std::size_t index = 0; index < info.classes.size(); ++index) {
                QTest::addRow("%s %s", std::string(info.name).c_str(),
                              std::string(info.classes[index].name).c_str())
                    << static_cast<int>(info.profile) << static_cast<int>(index);
            }
        }
    }

    void eachExampleIsAnalysedAsItsClass() {
        QFETCH(const int, profile);
        QFETCH(const int, index);
        const std::vector<float> samples =
            exampleOf(static_cast<Profile>(profile), static_cast<ClassIndex>(index));
        QVERIFY(dsp::peakOf(samples) > 0.05F && dsp::peakOf(samples) < 0.51F);
        audio::MemorySource source(samples, dsp::analysisRateHz, exampleChannels);
        const analysis::Analysis analysis = *analysis::analyse(source);
        QVERIFY(analysis.durationS <= longestExampleS);
        const std::optional<Verdict> verdict =
            analysis.whole.shape.verdicts[static_cast<Profile>(profile)];
        QCOMPARE(verdict ? int{verdict->classIndex} : -1, index);
    }

    void labelsTellRowsAndTheirIconsApart() {
        std::set<std::string_view> rows;
        for (const ProfileInfo& info : allProfiles()) {
            QVERIFY(!info.label.empty() && rows.insert(info.label).second);
            std::set<std::string_view> icons;
            for (const ProfileClass& entry : info.classes) {
                QVERIFY(!entry.label.empty() && icons.insert(entry.label).second);
            }
        }
    }
};

const testing::Suite suite = testing::suiteOf<ClassExampleTest, QCoreApplication>();

} // namespace class_example_test

#include "ClassExampleTest.moc"
