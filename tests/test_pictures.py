import io
import json

import pytest
from PIL import Image

import facilitylab as fl

ODD = fl.Problem(
    fl.Floor(8, 6),
    [fl.Machine("$\\nonsense{$", 4, 2, True, 1, fl.Placement(2, 1)), fl.Machine('<b> "x"', 2, 2)],
    [fl.Flow("$\\nonsense{$", '<b> "x"', 3)],
    name="$\\frac$",
)


def test_the_floor_plan_is_to_scale_and_shows_where_a_machine_came_from():
    ax = fl.plot_layout(fl.Layout(ODD, dict(zip(ODD.names, [(5, 4, True), (7, 5)], strict=True))))
    boxes = [(*patch.get_xy(), patch.get_width(), patch.get_height()) for patch in ax.patches]
    assert boxes == [(4, 2, 2, 4), (0, 0, 4, 2), (6, 4, 2, 2)] and ax.get_aspect() == 1
    assert ax.lines[0].get_xydata().tolist() == [[5, 4], [7, 5]]


def test_names_are_never_read_as_formulas():
    for ax in (
        fl.plot_layout(fl.solve(ODD, "tight")),
        fl.plot_graph(fl.spiral(ODD)),
        fl.plot_flows(ODD),
    ):
        ax.figure.savefig(io.BytesIO())
        assert ODD.names[0] in [text.get_text() for text in [*ax.texts, *ax.get_yticklabels()]]


WIDGETS = {
    "bridge": lambda: fl.BridgeWidget("the late shortcut"),
    "spiral": lambda: fl.SpiralWidget(ODD, "ternary"),
    "ants": lambda: fl.AntsWidget(fl.solve(ODD, "ants", iterations=3)),
    "editor": lambda: fl.FloorEditor(ODD),
    "upload": lambda: fl.UploadWidget(),
}


@pytest.mark.parametrize("name", WIDGETS)
def test_every_widget_carries_a_still(name):
    bundle = WIDGETS[name]()._repr_mimebundle_()
    assert (
        bundle["image/png"].startswith("iVBOR")
        and "application/vnd.jupyter.widget-view+json" in bundle
    )


@pytest.mark.parametrize("name", ["bridge", "spiral", "ants"])
def test_animations_save_as_gifs(name, tmp_path):
    WIDGETS[name]().save_gif(tmp_path / "a.gif", **({"frames": 3} if name == "bridge" else {}))
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames > 1


def test_a_large_trace_stays_under_two_megabytes():
    widget = fl.SpiralWidget(fl.random_problem(60), "ternary")
    assert len(json.dumps(widget._stage.trace)) < 2e6
