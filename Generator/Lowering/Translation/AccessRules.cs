using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>Holds code to the rules on what it may reach and change, which depend on what it is a part of.</summary>
internal sealed class AccessRules(Linker linker, Cursor here)
{
    string Change => here.Context.IsInScan ? "a loop over a set or a dictionary" : "a change of Others";

    string Test => here.Context.IsInScan ? "a test of a collection's items" : "a test of Others";

    string InChange => $"in {Change}, where the order of {(here.Context.IsInScan ? "items" : "agents")} would matter";

    /// <summary>Checks that the code may look at this agent.</summary>
    public void Follow(Code agent)
    {
        bool isItem = linker.Registers.ReadBy(agent) is { SweepDepth: > 0 };
        if ((linker.Registers.IsNamedAgent(agent) && !(isItem && here.Context.Isolation is not null)) || !linker.Model.Shape.RefersToAgents)
            return;
        if (here.Context.Isolation is { } part)
        {
            string complaint = $"follows a reference, but {part} may only compare and copy references; follow it in an async action";
            throw here.Forbidden(ModelProblemKind.ReachesOthers, complaint);
        }

        if (here.Context.IsInChange)
            throw BadOthers($"follows a reference {InChange}; read the value into a local before");
    }

    public void RequireWritable(Storage target)
    {
        if (here.Context.SweepDepth == 0)
            return;
        bool isOwn = target.Owner is { } owner
            ? here.Context.IsInChange && linker.Registers.ReadBy(owner) is { Owner: null, SweepDepth: > 0 }
            : target.Starts.All(start => linker.Registers[start.Index].SweepDepth == here.Context.SweepDepth);

        // Whether an entry belongs to the round shows only in all of the round's code.
        bool isKeyed = target.Keys.Count > 0 || target.Layout is KeyedLayout;
        if (isOwn || (isKeyed && here.Context.IsInChange))
            return;

        string what = target.Owner is null ? "a captured local" : "a field";
        var (subject, place) = here.Context.IsInScan ? ("item", "loop") : ("argument", "ForEach");
        throw BadOthers(here.Context.IsInChange
            ? $"writes {what} in {Change}, which may write only its {subject} and what is keyed by that; move that out of the {place}"
            : $"writes {what} in {Test}, which may change nothing; use ForEach, or move that out of the test");
    }

    public void RequireSweepable(SweepKind kind, bool hasBody)
    {
        if (here.Context.IsInChange && hasBody)
            throw BadOthers($"looks at Others {InChange}; keep the answer in a local before");
        if (here.Context.SweepDepth > 0 && kind == SweepKind.ForEach)
            throw BadOthers($"calls ForEach in {Test}, which may change nothing; move it out");
        RequireRoomToSweep();
    }

    public void RequireRoomToSweep()
    {
        if (here.Context.SweepDepth >= Limits.SweepDepth)
            throw here.Uses($"more than {Limits.SweepDepth} tests of Others or of collections within one another");
    }

    /// <param name="complaint">What the code does, and what to write instead.</param>
    public DeclinedException DependsOnOrder(string complaint) => here.Forbidden(ModelProblemKind.DependsOnOrder, complaint);

    public void RequireTopology()
    {
        if (here.Context.IsConstructor)
            throw here.Uses("the topology before the agents have their places");
    }

    public DeclinedException BadOthers(string complaint) =>
        here.Context.IsInScan ? DependsOnOrder(complaint) : here.Forbidden(ModelProblemKind.BadOthers, complaint);
}
