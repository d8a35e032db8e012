#pragma once

#include "core/base/Result.h"
#include "core/media/rendering/Recipe.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace sonomorph::ui {

/// Form rows with a control for each setting of a recipe.
class RecipeForm : public QObject {
    Q_OBJECT

public:
    RecipeForm(QFormLayout& form, QObject* parent);

    void show(const rendering::Recipe& recipe);
    Result<rendering::Recipe> recipe() const;

signals:
    void edited();

private:
    QComboBox* makeChoice(const char* name, const QString& title, const QStringList& entries) const;
    QDoubleSpinBox* makeNumber(const char* name, const QString& title, const QString& suffix,
                               std::pair<double, double> range, int decimals) const;
    QLineEdit* makeText(const char* name, const QString& title, const QString& hint) const;
    void showLevelKind();

    QComboBox* fold_;
    QLineEdit* channels_;
    QComboBox* rate_;
    QComboBox* depth_;
    QDoubleSpinBox* handles_;
    QDoubleSpinBox* fadeIn_;
    QDoubleSpinBox* fadeOut_;
    QDoubleSpinBox* pitch_;
    QCheckBox* reversed_;
    QComboBox* levelKind_;
    QDoubleSpinBox* gain_;
    QDoubleSpinBox* loudness_;
    QLineEdit* name_;
};

} // namespace sonomorph::ui
