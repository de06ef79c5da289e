import numpy as np
import pytest
from made_up_results import model

from eaplugin.energyplus.coupling.lighting_controls import controls
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.results.eso import Outputs
from eaplugin.studies.metrics.old_names import name_in, with_reference_names


@pytest.mark.parametrize(
    ("version", "name", "then"),
    [
        ((9, 3), "NaturalGas:Facility", "Gas:Facility"),
        ((9, 4), "NaturalGas:Facility", "NaturalGas:Facility"),
        ((23, 1), "DistrictHeatingWater:Facility", "DistrictHeating:Facility"),
        ((9, 2), "Inverter AC Output Electricity Rate", "Inverter AC Output Electric Power"),
        ((23, 2), "DistrictHeatingWater:Facility", "DistrictHeatingWater:Facility"),
        ((25, 1), *["Zone Ventilation Current Density Air Change Rate"] * 2),
        ((24, 2), "Zone Infiltration Current Density Air Change Rate", "Zone Infiltration Air Change Rate"),
    ],
)
def test_an_older_engine_s_outputs_are_asked_for_and_read_by_its_own_names(version, name, then):
    assert name_in(Version(*version), name) == then
    one = np.ones(1)
    outputs = Outputs(one, one, one, {then: {"": one}}, {f"Heating:{name_in(Version(*version), 'NaturalGas')}": one})
    renamed = with_reference_names(outputs, Version(*version), [name])
    assert (list(renamed.series), list(renamed.meters)) == ([name], ["Heating:NaturalGas"])


@pytest.mark.parametrize("version", ["9.4", "25.2"])
def test_a_daylighting_control_has_its_zone_in_any_version(version):
    (control,) = controls(model("Daylighting:Controls, Dimming, Office;", version=version))
    assert control.zone_or_space == "OFFICE"
