using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Structures;
using PiisDsl.Traces;

namespace PiisDsl.Numbers;

/// <summary>Explores one system again and again, each time within wider windows, until nothing leaves them.</summary>
internal sealed class Probe(int[] agents, Windows windows, Job job)
{
    const int LeastReach = 1000;
    const int LongestFirstList = 255;

    // A larger constant is more likely to be a mark, such as int.MaxValue, than something to count up to.
    const int LargestGoal = 1 << 20;

    public int[] Agents => agents;

    /// <summary>For the next exploration or, once it is complete, those that hold every reachable state.</summary>
    public Windows Windows { get; set; } = windows;

    public bool IsComplete { get; private set; }

    /// <summary>The integers that have left their windows in the latest exploration.</summary>
    public List<string> Growing { get; private set; } = [];

    /// <summary>The work of the latest exploration.</summary>
    public long Cost { get; private set; }

    /// <summary>Wider windows are unlikely to show anything new.</summary>
    public bool IsExhausted => Growing.Count == 0 && Cost > 0 ? !Windows.CanChooseMore : HasOutgrown(2 * LeastReach);

    /// <summary>The windows around the initial states and the first steps of a model.</summary>
    public static Windows FirstWindows(Behaviour behaviour, Goal goal, Job job)
    {
        string[] lists = [.. Integers.LengthsOf(behaviour.Shape)];
        for (long length = 0; ; length = (2 * length) + 1)
        {
            var narrowest = Windows.Of(behaviour, goal).With(lists.Select(list => (list, Enumerable.Repeat(length, 1))));
            var scout = new Scout(new ActiveModel(narrowest.Open, job), goal.Smallest, narrowest);
            try
            {
                scout.VisitStarts();
            }
            catch (InvalidModelException) when (lists.Length > 0 && length < LongestFirstList)
            {
                // A list may start with more items than it has had room for.
                continue;
            }

            scout.VisitFirstSteps();
            return scout.Wider.With(narrowest);
        }
    }

    /// <summary>What grows has at least so many values, and far more than the code names or these agents could count.</summary>
    public bool HasOutgrown(int least)
    {
        long largest = Windows.Constants.Select(Math.Abs).Where(size => size <= LargestGoal).Append(Sizes.Total(agents)).Max();
        return Growing.Count > 0 && Growing.TrueForAll(name => Windows[name].Length > Math.Max(least, 8 * largest));
    }

    /// <summary>Lends out the part of the system that lies within the windows, unless that can reach a fault.</summary>
    /// <param name="use">Is also told whether that is all of the system.</param>
    public void Explore(Goal goal, Action<ConcreteSystem, bool> use)
    {
        long start = job.Spent;
        var model = new ActiveModel(Windows.Open, job);
        var scout = new Scout(model, agents, Windows);

        // A fault could lie beyond the windows in any case, so the search may stop at a violation.
        ConcreteSystems.Explore(model, agents, goal, ignoresFaults: true, use: system =>
        {
            bool hasRoom = HasRoom(system, goal, scout);
            if (!system.IsPartial)
                scout.VisitExits(system);
            Growing = [.. scout.Escaped];
            IsComplete = hasRoom && !system.IsPartial && system.Exits().IsEmpty && !Integers.AreChosenIn(Windows.Unbounded.Shape);

            // A step without room leads nowhere, which would look like an end of progress.
            if (hasRoom || BreaksInvariant(system, goal))
                use(system, IsComplete);
        });

        Windows = IsComplete ? Windows : scout.Wider.WithMoreChoices();
        Cost = job.Spent - start;
    }

    static bool BreaksInvariant(ConcreteSystem system, Goal goal) => goal is FormulaGoal { Sentence: { Body: AllPaths } sentence }
        && PlainInvariant.ClausesOf(sentence) is not null && !GoalCheck.Run(system, goal, withSyncFairness: true).Holds;

    /// <summary>It throws for any fault but that of a collection whose window is too narrow.</summary>
    static bool HasRoom(ConcreteSystem system, Goal goal, Scout scout)
    {
        try
        {
            ConcreteSystems.RequireNoFault(system, goal);
            return true;
        }
        catch (FaultException fault) when (fault.Result.Cause is NoRoomException lack)
        {
            scout.Note(lack.Window, lack.Value);
            return false;
        }
    }
}
