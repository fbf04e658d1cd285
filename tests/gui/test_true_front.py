import numpy as np
import pytest


def test_the_true_front_is_drawn_on_axes_of_objectives_until_the_model_is_edited(person, window):
    window.files.open("zdt1:3")
    person.run("nsga2", 200)
    marks, legend = person.plot.true_front.marks, person.plot.legend
    f1, f2 = (values[~np.isnan(values)] for values in marks.getData())
    assert (f1[0], f1[-1]) == (0, 1) and f2 == pytest.approx(1 - np.sqrt(f1))
    assert legend.getLabel(marks).text == "True front"
    assert person.plot.item.vb.viewRange()[1][0] < 0

    horizontal = person.bench.front.plot_panel.choices[0]
    person.choose(horizontal, "x2")
    assert marks.xData is None and not legend.items
    person.choose(horizontal, "f1")
    assert marks.xData is not None

    person.enter("Objectives", 0, 2, "2 * x1")
    person.run()
    assert marks.xData is None
