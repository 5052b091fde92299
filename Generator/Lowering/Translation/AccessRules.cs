using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>Holds code to the rules on what it may reach and change, which depend on what it is a part of.</summary>
internal sealed class AccessRules(Linker linker, Cursor here)
{
    const string InChange = "in a change of Others, where the order of agents would matter";

    /// <summary>Checks that the code may look at this agent.</summary>
    public void Follow(Code agent)
    {
        if (linker.Registers.IsNamedAgent(agent) || !linker.Model.Shape.RefersToAgents)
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
        if (isOwn)
            return;

        string what = target.Owner is null ? "a captured local" : "a field";
        throw BadOthers(here.Context.IsInChange
            ? $"writes {what} in a change of Others, which may write only its argument; move that out of the ForEach"
            : $"writes {what} in a test of Others, which may change nothing; use ForEach, or move that out of the test");
    }

    public void RequireSweepable(SweepKind kind, bool hasBody)
    {
        if (here.Context.IsInChange && hasBody)
            throw BadOthers($"looks at Others {InChange}; keep the answer in a local before");
        if (here.Context.SweepDepth > 0 && kind == SweepKind.ForEach)
            throw BadOthers("calls ForEach in a test of Others, which may change nothing; move it out");
        if (here.Context.SweepDepth >= Limits.SweepDepth)
            throw here.Uses($"more than {Limits.SweepDepth} tests of Others within one another");
    }

    public void RequireTopology()
    {
        if (here.Context.IsConstructor)
            throw here.Uses("the topology before the agents have their places");
    }

    DeclinedException BadOthers(string complaint) => here.Forbidden(ModelProblemKind.BadOthers, complaint);
}
