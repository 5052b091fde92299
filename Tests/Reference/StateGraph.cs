namespace PiisDsl.Tests.Reference;

/// <summary>Nodes and the steps between them, the silent ones included. Sets of fairness units are bit masks.</summary>
internal sealed class StateGraph
{
    /// <summary>Where runs start.</summary>
    public List<int> Initial { get; } = [];

    public List<ulong> EnabledUnits { get; } = [];

    /// <summary>The units that must move if they are enabled again and again. The others must only if they stay enabled.</summary>
    public ulong StrongUnits { get; set; }

    /// <summary>For each node, the steps that lead to it and the units that take each.</summary>
    public List<List<(int From, ulong Units)>> Arrivals { get; } = [];

    public int Count => Arrivals.Count;

    public int AddNode(ulong enabledUnits = 0)
    {
        EnabledUnits.Add(enabledUnits);
        Arrivals.Add([]);
        return Count - 1;
    }

    public void AddStep(int from, int to, ulong units = 0) => Arrivals[to].Add((from, units));
}
