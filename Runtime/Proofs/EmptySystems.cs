using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>Looks for systems without an initial state. A proof for every size covers them, but means nothing there.</summary>
internal static class EmptySystems
{
    static readonly int[] LargeSizes = [32, 256];

    /// <summary>Of some systems in ascending order, the first two that cannot start although the one before can.</summary>
    public static List<int[]> Find(ActiveModel model, Goal goal)
    {
        // Members that cannot see each other start alike at every size.
        var found = new List<int[]>();
        var system = model.TransitionSystem;
        if (!system.RefersToAgents || !Array.Exists(system.Initials, initial => MayRefuse(initial, model.Behaviour)))
            return found;

        var small = Enumerable.Range(Sizes.Total(goal.Smallest), Limits.DefaultSearchSize)
            .SelectMany(total => Sizes.Splits(model.Shape, goal.Smallest, total));
        var large = LargeSizes.Where(_ => !model.Shape.HasKeyedFields)
            .Select(more => Sizes.Growing(model.Shape, goal.Smallest).First(agents => Sizes.Total(agents) >= more));
        bool wasEmpty = false;
        foreach (int[] agents in small.Concat(large.TakeWhile(_ => !wasEmpty)).TakeWhile(_ => found.Count < 2))
        {
            model.Job.Enter("looking for initial states", Sizes.Total(agents));
            bool isEmpty = IsEmpty(model, agents);
            if (isEmpty && !wasEmpty)
                found.Add(agents);
            wasEmpty = isEmpty;
        }

        return found;
    }

    /// <summary>Two agent parameters need two agents, which a small system may lack.</summary>
    static bool MayRefuse(JointAction? initial, Behaviour behaviour) =>
        initial is not null && (initial.Agents.Count > 1 || behaviour.MayReturnFalse(initial));

    static bool IsEmpty(ActiveModel model, int[] agents)
    {
        if (new RealSystem(model, new Population(model.Shape, agents)).StartAtRandom(new Random(0)) is not null)
            return false;
        if (RealSystem.HasOneStart(model.TransitionSystem))
            return true;
        bool isEmpty = false;
        model.Job.WithDiagrams(bdd => model.Job.TryWithin(Work.Second, () =>
            isEmpty = new GlobalStart(model, ModelRelations.MembersOf(bdd, model, Family.Exactly(agents), 0, [])).Initial.IsEmpty));
        return isEmpty;
    }
}
