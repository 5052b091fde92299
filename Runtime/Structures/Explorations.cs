using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Structures;

/// <summary>Keeps the costly reachable sets of a model's systems for its other specs.</summary>
internal static class Explorations
{
    const long LeastWork = 16 * Work.Millisecond;

    // Copying a larger set than this would be a good part of the work of finding it again.
    const int WorkPerNode = 64;

    // Twelve megabytes for each model. The oldest sets go first.
    const int MostNodes = 1 << 20;

    static readonly ConditionalWeakTable<Behaviour, List<Exploration>> ByModel = [];

    /// <summary>The reachable set, if it is known. The steps then also know which actions fire.</summary>
    public static Diagram? Recall(ModelRelations relations)
    {
        if (relations.Steps.IsOnDemand || !ByModel.TryGetValue(relations.Model.Behaviour, out var kept))
            return null;
        var steps = relations.Steps;
        string key = steps.Order.Key;
        Exploration? found;
        lock (kept)
            found = kept.Find(exploration => exploration.Key == key);
        if (found is null)
            return null;

        for (int index = 0; index < found.HasFired.Length; index++)
            steps.Transitions[index].HasFired = found.HasFired[index];
        return steps.Bdd.FromCircuit(found.Reachable, distance: steps.Order.Window.First - found.FirstLevel);
    }

    public static void Remember(ModelRelations relations, Diagram reachable, long work)
    {
        // Relations that grow with the search are not complete without it.
        var steps = relations.Steps;
        int worthwhile = (int)Math.Min(MostNodes, work / WorkPerNode);
        if (work < LeastWork || steps.IsOnDemand || steps.Bdd.TryToCircuit(reachable, worthwhile) is not { } circuit)
            return;

        bool[] hasFired = [.. steps.Transitions.Select(transition => transition.HasFired)];
        var kept = ByModel.GetValue(relations.Model.Behaviour, _ => []);
        lock (kept)
        {
            kept.Add(new Exploration(steps.Order.Key, circuit, steps.Order.Window.First, hasFired));
            while (kept.Sum(exploration => exploration.Reachable.Nodes.Length) > MostNodes)
                kept.RemoveAt(0);
        }
    }

    /// <param name="HasFired">By transition.</param>
    sealed record Exploration(string Key, Circuit Reachable, int FirstLevel, bool[] HasFired);
}
