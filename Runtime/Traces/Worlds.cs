using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Traces;

/// <summary>Why an agent does not know something: it considers possible some states.</summary>
/// <param name="Violated">What is to be explained in those states.</param>
internal sealed record Doubt(VariableBlock Observer, Diagram Worlds, Formula Violated);

/// <summary>A field of a member.</summary>
internal sealed record Clue(int Member, int Field);

/// <summary>Finds the reasons why the agents of a concrete system know something in a state, or do not.</summary>
internal sealed class Worlds(Checker checker)
{
    readonly Structure structure = checker.Structure;
    readonly BddManager bdd = checker.Structure.Bdd;

    /// <summary>For each k, the states from which a chain of at most k links leads to a violation of the body.</summary>
    readonly Dictionary<CommonKnowledge, List<Diagram>> layers = [];

    public Doubt DoubtOf(Knows knows, Point here)
    {
        var observer = checker.KnowerOf(knows);
        return new Doubt(observer, LookingLike(here, observer) & checker.Violating(knows.Body), knows.Body);
    }

    /// <summary>The first link of a shortest chain from a state that does not violate the body itself.</summary>
    public Doubt DoubtOf(CommonKnowledge common, Point here)
    {
        var nearer = LayerBefore(here, common);
        return checker.Knowledge.Agents
            .Select(agent => new Doubt(agent, LookingLike(here, agent) & nearer, common))
            .First(doubt => !doubt.Worlds.IsEmpty);
    }

    /// <summary>Some of the fields that an agent sees, whose values give away what it knows. None of them can be left out.</summary>
    public List<Clue> CluesOf(Knows knows, Point here)
    {
        var violating = checker.Violating(knows.Body);
        var seen = structure.LevelsSeenBy(checker.KnowerOf(knows)).ToHashSet();
        var all = structure.Order.Members.SelectMany(block => block.Layout.Fields.Select((_, field) => new Clue(block.Index, field)));
        var clues = all.Where(clue => LevelsOf(clue).Any(seen.Contains)).ToList();
        foreach (var clue in clues.ToArray())
        {
            int[] others = [.. clues.Where(other => other != clue).SelectMany(LevelsOf).Order()];
            if (!bdd.Cube(others, here.Assignment).Intersects(violating))
                clues.Remove(clue);
        }

        return clues;
    }

    /// <summary>The states, reachable or not, that an agent cannot tell from one.</summary>
    public Diagram LookingLike(Point here, VariableBlock agent) => bdd.Cube(structure.LevelsSeenBy(agent), here.Assignment);

    IEnumerable<int> LevelsOf(Clue clue)
    {
        var block = structure.Order.Members[clue.Member];
        return block.Layout.Fields[clue.Field].Offsets.Select(block.LevelAt);
    }

    Diagram LayerBefore(Point here, CommonKnowledge common)
    {
        if (!layers.TryGetValue(common, out var known))
            layers[common] = known = [bdd.Pin(checker.Violating(common.Body))];
        while (!bdd.Evaluate(known[^1], here.Assignment))
        {
            var linked = bdd.Union(checker.Knowledge.Agents, agent => checker.Knowledge.ConsidersPossible(agent, known[^1]));
            known.Add(bdd.Pin(linked & structure.Reachable));
        }

        return known.FindLast(layer => !bdd.Evaluate(layer, here.Assignment));
    }
}
