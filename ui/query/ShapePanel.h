#pragma once

#include "db/search/Results.h"

#include <QWidget>

class QBoxLayout;
class QComboBox;
class QLabel;

namespace sonomorph {

class ClassRow;
class DurationRange;
class SketchPad;

/// The part of the query that says what shape a sound should have: icons, duration and sketch.
class ShapePanel : public QWidget {
    Q_OBJECT

public:
    explicit ShapePanel(QWidget* parent = nullptr);

    void showQuery(const Query& query);
    void showCounts(const Results& results);
    /// Lights the icons of an imitation.
    void showHeard(const Shape& shape);

signals:
    void edited(const sonomorph::Query& query);

private:
    void addRows(QBoxLayout& layout, std::span<const ProfileInfo> profiles);
    void addDuration(QBoxLayout& layout);
    void addNote(QBoxLayout& layout);
    void addSketch(QBoxLayout& layout);

    Query query_;
    PerProfile<ClassRow*> rows_;
    DurationRange* duration_ = nullptr;
    QLabel* durationText_ = nullptr;
    QComboBox* note_ = nullptr;
    SketchPad* pad_ = nullptr;
};

} // namespace sonomorph
