using static PiisDsl.Tests.Reference.Expression;

namespace PiisDsl.Tests.Reference;

/// <summary>
/// Decides one path formula on every path of a graph. Each node is paired with every guess of which untils are true one step later.
/// A path of pairs has guessed right if no until is put off forever, so the endless paths are those into a suitable component.
/// </summary>
internal sealed class PathChecker(StateGraph graph, bool fair, Func<Expression, bool, bool[]> label)
{
    readonly List<(Test IsTrue, Test IsFulfilled)> untils = [];

    delegate bool Test(int node, int guess);

    int Guesses => 1 << untils.Count;

    public bool[] OnAllPaths(Expression formula, bool wanted)
    {
        var isTrue = Compile(formula, wanted);
        var arrivals = Enumerable.Range(0, graph.Count * Guesses).Select(Arrivals).ToArray();

        var endless = Endless([.. Enumerable.Range(0, arrivals.Length)], arrivals).ToHashSet();
        var pending = new Stack<int>(endless);
        bool[] holds = [.. Enumerable.Repeat(true, graph.Count)];
        while (pending.TryPop(out int pair))
        {
            holds[pair / Guesses] &= isTrue(pair / Guesses, pair % Guesses);
            foreach (var (from, _) in arrivals[pair])
            {
                if (endless.Add(from))
                    pending.Push(from);
            }
        }

        return holds;
    }

    Test Compile(Expression formula, bool wanted)
    {
        switch (formula)
        {
            case Not not:
                var body = Compile(not.Body, !wanted);
                return (node, guess) => !body(node, guess);
            case And and:
                var (first, second) = (Compile(and.Left, wanted), Compile(and.Right, wanted));
                return (node, guess) => first(node, guess) && second(node, guess);
            case Until until:
                var (left, right) = (Compile(until.Left, wanted), Compile(until.Right, wanted));
                int later = 1 << untils.Count;
                untils.Add(((node, guess) => right(node, guess) || ((guess & later) != 0 && left(node, guess)), right));
                return untils[^1].IsTrue;
            default:
                bool[] values = label(formula, wanted);
                return (node, _) => values[node];
        }
    }

    // The step before must have guessed exactly the untils that are true here.
    (int From, ulong Units)[] Arrivals(int pair)
    {
        int truths = 0;
        for (int index = 0; index < untils.Count; index++)
            truths |= untils[index].IsTrue(pair / Guesses, pair % Guesses) ? 1 << index : 0;
        return [.. graph.Arrivals[pair / Guesses].Select(step => ((step.From * Guesses) + truths, step.Units))];
    }

    /// <summary>Those of the pairs among which a suitable path can circle forever.</summary>
    IEnumerable<int> Endless(int[] pairs, (int From, ulong Units)[][] arrivals)
    {
        // The pairs are sorted.
        IEnumerable<int> Before(int index) =>
            arrivals[pairs[index]].Select(step => Array.BinarySearch(pairs, step.From)).Where(from => from >= 0);

        return StrongComponents.Of(pairs.Length, Before)
            .SelectMany(component => EndlessIn([.. component.Select(index => pairs[index])], arrivals));
    }

    IEnumerable<int> EndlessIn(HashSet<int> component, (int From, ulong Units)[][] arrivals)
    {
        bool hasStep = false;
        ulong alwaysEnabled = ulong.MaxValue, everEnabled = 0, moving = 0;
        foreach (int pair in component)
        {
            alwaysEnabled &= graph.EnabledUnits[pair / Guesses];
            everEnabled |= graph.EnabledUnits[pair / Guesses];
            foreach (var (from, units) in arrivals[pair])
            {
                if (component.Contains(from))
                    (hasStep, moving) = (true, moving | units);
            }
        }

        bool isSuitable = hasStep && (!fair || (alwaysEnabled & ~moving) == 0) && untils.All(until =>
            component.Any(pair => !until.IsTrue(pair / Guesses, pair % Guesses) || until.IsFulfilled(pair / Guesses, pair % Guesses)));
        if (!isSuitable)
            return [];

        // A strong unit that cannot move here must not be enabled here either.
        ulong starved = fair ? everEnabled & graph.StrongUnits & ~moving : 0;
        return starved == 0
            ? component
            : Endless([.. component.Where(pair => (graph.EnabledUnits[pair / Guesses] & starved) == 0).Order()], arrivals);
    }
}
