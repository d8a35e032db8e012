#include "core/analysis/morphology/NoteName.h"
#include "core/analysis/morphology/Profile.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace names_test {

using namespace sonomorph;
using namespace sonomorph::morphology;

class NamesTest : public QObject {
    Q_OBJECT

private slots:
    void everyProfileAndClassIsFoundByItsName() {
        for (const ProfileInfo& info : allProfiles()) {
            QCOMPARE(&infoOf(info.profile), &info);
            QCOMPARE(findProfile(info.name), info.profile);
            QVERIFY(info.classes.size() <= maxClassCount);
            for (size_t index = 0; index < info.classes.size(); ++index) {
                QCOMPARE(classNamed(info.profile, info.classes[index].name), index);
            }
        }
        QVERIFY(!findClass(Profile::Dynamic, "up"));
    }

    void notesRoundTrip() {
        QCOMPARE(noteName(69), "A4");
        QCOMPARE(parseNote("bb2"), 46);
        for (int midi = 0; midi < 128; ++midi) {
            QCOMPARE(parseNote(noteName(midi)), midi);
        }
    }

    void otherWordsAreNoNotes() {
        for (const char* word : {"", "A", "H4", "A#", "A44", "low", "C4x", " 4"}) {
            QVERIFY2(!parseNote(word), word);
        }
    }
};

const testing::Suite suite = testing::suiteOf<NamesTest>();

} // namespace names_test

#include "NamesTest.moc"
