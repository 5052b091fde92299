using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl.Structures;

/// <summary>One system, with exactly the states that it reaches while its integers stay within their windows.</summary>
internal sealed class ConcreteSystem : Structure
{
    // A search that ends this soon is left to finish, so that the report can give the size of the system.
    const long WorkToFinish = 2 * Work.Millisecond;

    ConcreteSystem(ModelRelations relations, Diagram reachable, Diagram inside)
        : base(relations, reachable, inside)
    {
    }

    /// <summary>The search stopped at a forbidden state. The system is then only good for showing the way there.</summary>
    public bool IsPartial { get; private init; }

    /// <summary>Another job has found its reachable states.</summary>
    public bool IsRecalled { get; private init; }

    /// <summary>A step that faults leads nowhere, but with this it is no deadlock, and a fair path cannot pass it by.</summary>
    public bool CountsFaultsAsEnabled { get; set; }

    /// <summary>An action with a choice that has no range counts as enabled, since a value beyond the window may enable it.</summary>
    public override Diagram SurelyEnabled(StepFilter steps) => steps.Action.Parameters.Any(choice => choice.Domain is WindowDomain)
        ? Bdd.True
        : base.SurelyEnabled(steps) | (CountsFaultsAsEnabled ? Steps.Faulty(steps.Action, Reachable) : Bdd.False);

    /// <summary>The states beyond the windows in which it can start, or to which one step leads.</summary>
    public Diagram Exits() => (Steps.Initial | StepAnywhere(Reachable, Direction.Forward)) - Inside;

    /// <param name="forbidden">States at which the search may stop.</param>
    public static ConcreteSystem Explore(ModelRelations relations, Diagram forbidden)
    {
        var (steps, job) = (relations.Steps, relations.Model.Job);
        var inside = InsideWindows(steps.Members.Layout);
        if (relations.Model.RecallsExplorations && Explorations.Recall(relations) is { } known)
            return new ConcreteSystem(relations, known, inside) { IsRecalled = true };

        long start = job.Spent;
        bool isPartial = false;
        var search = new Search(steps, steps.Transitions, inside, Direction.Forward);
        var scope = steps.Bdd.OpenScope();
        var reachable = steps.Initial & inside;
        do
        {
            reachable = search.Close(reachable, closed: steps.Bdd.False, Stops);
            scope.KeepOnly(reachable);
        }
        while (steps.Extend(reachable));

        if (!isPartial)
            Explorations.Remember(relations, reachable, job.Spent - start);
        return new ConcreteSystem(relations, reachable, inside) { IsPartial = isPartial };

        bool Stops(Diagram reached) => isPartial = job.Spent - start > WorkToFinish && reached.Intersects(forbidden);
    }

    static Diagram InsideWindows(GroupLayout members)
    {
        var inside = members.Order.Bdd.True;
        for (int member = members.Count - 1; member >= 0; member--)
        {
            var fields = members.Blocks[member].Layout.Fields;
            for (int field = 0; field < fields.Length; field++)
            {
                if (fields[field].Domain is WindowDomain { IsOpen: true } window)
                    inside -= members.Read(member, field).Is(window.Beyond);
            }
        }

        return inside;
    }
}
