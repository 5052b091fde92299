using PiisDsl.Bdd;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Checking;

/// <summary>Which reachable states of a structure its agents cannot tell apart.</summary>
internal sealed class Knowledge(Structure structure)
{
    readonly BddManager bdd = structure.Bdd;
    readonly Dictionary<VariableBlock, Unseen> unseen = [];

    public List<VariableBlock> Agents => field ??= structure.Order.Members.FindAll(block => block != structure.Order.Environment);

    /// <summary>The states, reachable or not, in which an agent considers possible a reachable one of these.</summary>
    public Diagram ConsidersPossible(VariableBlock agent, Diagram states) => bdd.AndExists(states, structure.Reachable, UnseenBy(agent));

    /// <summary>The states from which a chain leads to one of these, where at each link some agent cannot tell the two apart.</summary>
    public Diagram ConnectedTo(Diagram states)
    {
        var scope = bdd.OpenScope();
        states &= structure.Reachable;
        for (var before = bdd.False; states != before;)
        {
            before = states;
            foreach (var agent in Agents)
            {
                states = ConsidersPossible(agent, states) & structure.Reachable;
                scope.KeepOnly(before, states);
            }
        }

        return scope.Close(states);
    }

    Diagram UnseenBy(VariableBlock agent)
    {
        if (!unseen.TryGetValue(agent, out var levels))
        {
            int[] seen = structure.LevelsSeenBy(agent);
            var cube = bdd.Cube(Array.FindAll(structure.Order.StateLevels, level => Array.BinarySearch(seen, level) < 0));
            unseen[agent] = levels = new Unseen(bdd.Pin(cube));
        }

        return levels.Cube;
    }

    // A class, so that the dictionary runs on code that the runtime ships compiled.
    sealed record Unseen(Diagram Cube);
}
