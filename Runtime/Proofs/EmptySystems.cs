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
    static readonly int[] LargeSizes = [32, 256, 1024];

    /// <summary>Of some systems in ascending order, those that cannot start although the one before can.</summary>
    public static List<int[]> Find(ActiveModel model, Goal goal)
    {
        // Members that cannot see each other start alike at every size.
        var found = new List<int[]>();
        if (!model.Linked.RefersToAgents || Array.TrueForAll(model.Linked.Initials, initial => initial is null))
            return found;

        var small = Enumerable.Range(Sizes.Total(goal.Smallest), Limits.DefaultSearchSize)
            .SelectMany(total => Sizes.Splits(model.Shape, goal.Smallest, total));
        var large = LargeSizes.Select(more => Sizes.Growing(model.Shape, goal.Smallest).First(agents => Sizes.Total(agents) >= more));
        bool wasEmpty = false;
        foreach (int[] agents in small.Concat(large.TakeWhile(_ => !wasEmpty)))
        {
            model.Job.Enter("looking for initial states", Sizes.Total(agents));
            bool isEmpty = IsEmpty(model, agents);
            if (isEmpty && !wasEmpty)
                found.Add(agents);
            wasEmpty = isEmpty;
        }

        return found;
    }

    static bool IsEmpty(ActiveModel model, int[] agents)
    {
        if (new RealSystem(model, new Population(model.Shape, agents)).StartAtRandom(new Random(0)) is not null)
            return false;
        if (RealSystem.HasOneStart(model.Linked))
            return true;
        bool isEmpty = false;
        model.Job.WithDiagrams(bdd => model.Job.TryWithin(Work.Second, () =>
            isEmpty = new LinkedStart(model, ModelRelations.MembersOf(bdd, model, Family.Exactly(agents), 0, [])).Initial.IsEmpty));
        return isEmpty;
    }
}
