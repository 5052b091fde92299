namespace PiisDsl.Tests.Reference;

/// <summary>States and the steps between them. Sets of fairness units are bit masks. Node 0 is where runs start.</summary>
internal sealed class StateGraph
{
    /// <summary>The state at each node. Null stands for an unknown future, in which everything may go well.</summary>
    public List<GlobalState?> States { get; } = [];

    public List<ulong> EnabledUnits { get; } = [];

    /// <summary>For each node, the steps that lead to it and the unit that takes each.</summary>
    public List<List<(int From, ulong Unit)>> Arrivals { get; } = [];

    public int Count => States.Count;

    public int AddNode(GlobalState? state, ulong enabledUnits = 0)
    {
        States.Add(state);
        EnabledUnits.Add(enabledUnits);
        Arrivals.Add([]);
        return Count - 1;
    }

    public void AddStep(int from, int to, ulong unit = 0) => Arrivals[to].Add((from, unit));
}
