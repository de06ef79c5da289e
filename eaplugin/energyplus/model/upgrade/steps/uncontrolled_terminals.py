"""The uncontrolled air terminal of 9.2, which has one node, as a constant-volume terminal between two nodes.

The old node stays the inlet of the zone, where outputs and setpoint managers look for it. The supply gets a new one.
"""

from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.messages import Message

OLD_TERMINAL = "AirTerminal:SingleDuct:Uncontrolled"
NEW_TERMINAL = "AirTerminal:SingleDuct:ConstantVolume:NoReheat"
_UNIT = "ZoneHVAC:AirDistributionUnit"
_SIZING = "design_specification_air_terminal_sizing_object_name"
_NETWORK_NODE = "AirflowNetwork:Distribution:Node"
_LINKAGE = "AirflowNetwork:Distribution:Linkage"
_DUCT = "AirflowNetwork:Distribution:Component:Duct"
#: A duct that loses next to no pressure, heat or moisture. The figures are those of EnergyPlus's own Transition.
_NEGLIGIBLE_DUCT = {
    "duct_length": "0.0001",
    "coefficient_for_local_dynamic_loss_due_to_fitting": "0",
    "heat_transmittance_coefficient_u_factor_for_duct_wall_construction": "0.0000001",
    "overall_moisture_transmittance_coefficient_from_air_to_air": "0.0000001",
}


def connect_uncontrolled_terminals(draft: Draft) -> None:
    """Give each terminal an inlet node and an air distribution unit. The step's table then changes its kind."""
    terminals = draft.objects(OLD_TERMINAL)
    if not terminals:
        return
    used_words = {
        value.casefold()
        for item in draft.all_objects()
        for part in (item.fields, *item.groups)
        for value in part.values()
    }
    inlets = {}
    for terminal in terminals:
        outlet = _single_node(draft, terminal["zone_supply_air_node_name"])
        inlet = f"{outlet} Terminal Inlet"
        while inlet.casefold() in used_words:
            inlet += " 2"
        used_words.add(inlet.casefold())
        inlets[outlet.casefold()] = inlet
        draft.set(terminal, "air_inlet_node_name", inlet)
        _add_distribution_unit(draft, terminal, outlet)
    _redirect_supply(draft, inlets)
    for node in draft.objects(_NETWORK_NODE):
        if network_inlet := inlets.get(node["component_name_or_node_name"].casefold()):
            _extend_airflow_network(draft, node, network_inlet)


def _single_node(draft: Draft, name: str) -> str:
    """Where one node is wanted, the engine also takes a NodeList of one."""
    node_list = draft.find("NodeList", name)
    nodes = [group["node_name"] for group in node_list.groups if group] if node_list else []
    return nodes[0] if len(nodes) == 1 else name


def _add_distribution_unit(draft: Draft, terminal: DraftObject, outlet: str) -> None:
    """The unit reports the heating and cooling that the terminal did, so it takes the same name if it can."""
    name = draft.unused_name(terminal.name, _UNIT)
    fields = {
        "name": name,
        "air_distribution_unit_outlet_node_name": outlet,
        "air_terminal_object_type": NEW_TERMINAL,
        "air_terminal_name": terminal.name,
        _SIZING: draft.take(terminal, _SIZING),
    }
    draft.add(_UNIT, fields, after=terminal)
    for equipment_list in draft.objects("ZoneHVAC:EquipmentList"):
        for place, group in enumerate(equipment_list.groups):
            is_uncontrolled = group.get("zone_equipment_object_type", "").casefold() == OLD_TERMINAL.casefold()
            if is_uncontrolled and terminal.says("name", group.get("zone_equipment_name", "")):
                draft.set_in_group(equipment_list, place, "zone_equipment_object_type", _UNIT)
                draft.set_in_group(equipment_list, place, "zone_equipment_name", name)


def _redirect_supply(draft: Draft, inlets: dict[str, str]) -> None:
    """Lead whatever fed a terminal's old node to its new inlet. `inlets` has the old nodes in lower case."""
    for item in draft.objects("AirLoopHVAC:ZoneSplitter", "AirLoopHVAC:SupplyPlenum"):
        for place, group in enumerate(item.groups):
            if inlet := inlets.get(_single_node(draft, group.get("outlet_node_name", "")).casefold()):
                draft.set_in_group(item, place, "outlet_node_name", inlet)
    # An air loop of one zone may do without a splitter.
    for loop in draft.objects("AirLoopHVAC"):
        if inlet := inlets.get(_single_node(draft, loop["demand_side_inlet_node_names"]).casefold()):
            draft.set(loop, "demand_side_inlet_node_names", inlet)
        elif node_list := draft.find("NodeList", loop["demand_side_inlet_node_names"]):
            nodes = [group["node_name"] for group in node_list.groups if group]
            if any(node.casefold() in inlets for node in nodes):  # A copy, because the zone may use the list too.
                name = draft.unused_name(f"{node_list.name} Terminal Inlets", "NodeList")
                groups = [{"node_name": inlets.get(node.casefold(), node)} for node in nodes]
                draft.add("NodeList", {"name": name}, groups, after=node_list)
                draft.set(loop, "demand_side_inlet_node_names", name)


def _extend_airflow_network(draft: Draft, node: DraftObject, inlet: str) -> None:
    """End the supply duct at the new inlet, and bridge the terminal with a duct that changes nothing."""
    arriving = [linkage for linkage in draft.objects(_LINKAGE) if linkage.says("node_2_name", node.name)]
    ducts = [duct for linkage in arriving if (duct := draft.find(_DUCT, linkage["component_name"]))]
    if not ducts:
        draft.refuse(node, Message("upgrade_9.terminal_without_duct"))
    name = draft.unused_name(f"{node.name} Terminal Inlet", _NETWORK_NODE, _LINKAGE, _DUCT)
    draft.add(_NETWORK_NODE, {**node.fields, "name": name, "component_name_or_node_name": inlet}, after=node)
    draft.add(_DUCT, {**ducts[0].fields, "name": name, **_NEGLIGIBLE_DUCT}, after=ducts[0])
    bridge = {"name": name, "node_1_name": name, "node_2_name": node.name, "component_name": name}
    draft.add(_LINKAGE, {**arriving[0].fields, **bridge}, after=arriving[0])
    for linkage in arriving:
        draft.set(linkage, "node_2_name", name)
