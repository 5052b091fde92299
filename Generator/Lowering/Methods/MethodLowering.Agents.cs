using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>Topologies, the types of agents, and Others.</summary>
internal sealed partial class MethodLowering
{
    FactOf TopologyFact(TopologyMember member, Code agent)
    {
        RequireSeats();
        Follow(agent);
        var fact = member switch
        {
            TopologyMember.Next => AgentFact.Next,
            TopologyMember.Previous => AgentFact.Previous,
            TopologyMember.IsFirst => AgentFact.IsFirst,
            _ => throw new ArgumentOutOfRangeException(nameof(member)),
        };
        return new FactOf(fact, agent);
    }

    Code Order(TopologyMember member, Code left, Code right)
    {
        RequireSeats();
        if (member is TopologyMember.Greater or TopologyMember.GreaterOrEqual)
            (left, right) = (right, left);
        var precedes = left == right ? Zero : new Precedes(left, right);
        var exists = registers.IsNeverNull(left) || registers.IsNeverNull(right) ? One : IsNotNull(left);
        return member is TopologyMember.Less or TopologyMember.Greater ? precedes : Either(precedes, Both(exists, Same(left, right)));
    }

    void RequireSeats()
    {
        if (context.IsConstructor)
            throw Uses("the topology before the agents have their places");
    }

    Code AgentHasType(Code agent, ITypeSymbol declared, ITypeSymbol tested)
    {
        int[] possible = ComponentsOf(agent, declared);
        int[] fitting = [.. possible.Where(component => linker.Model.Components[component].Type.IsA(tested))];
        if (tested is INamedTypeSymbol { IsGenericType: true } or not INamedTypeSymbol)
            throw Uses("a test for another type");
        if (fitting.Length == 0)
            return Zero;

        var exists = registers.IsNeverNull(agent) ? One : IsNotNull(agent);
        if (fitting.Length == possible.Length)
            return exists;
        Follow(agent);
        return Both(exists, HasOneOf(agent, fitting));
    }

    Code[]? OthersCall(IInvocationOperation call)
    {
        if (!Enum.TryParse(call.TargetMethod.Name, out SweepKind kind) || BindObject(call.Instance!) is not OtherAgents others)
            return null;
        var closure = call.Arguments is [var argument] ? ClosureOf(argument.Value) : null;
        RequireSweepable(kind, closure is not null);
        if (others.Templates.Count == 0)
            return [kind == SweepKind.All ? One : Zero];

        var outer = context;
        context = outer with { SweepDepth = outer.SweepDepth + 1, IsInChange = kind == SweepKind.ForEach };
        var layout = LayoutOf(call.TargetMethod.ContainingType.TypeArguments[0]);
        var agent = linker.Shared((nameof(Sweep), context.SweepDepth, layout), layout, null, context.SweepDepth);
        (agent.IsFinal, agent.IsNeverNull) = (true, true);
        var round = closure is null ? One : Scoped(() => Call(closure, [new Known(agent.Storage.Load())]) is [var value] ? value : Nothing);
        context = outer;
        return [new Sweep(kind, others.Templates, others.Except, agent.First, round)];
    }

    void RequireSweepable(SweepKind kind, bool hasBody)
    {
        if (context.IsInChange && hasBody)
        {
            throw Forbidden(
                ModelProblemKind.BadOthers,
                "looks at Others in a change of Others, where the order of agents would matter; keep the answer in a local before");
        }

        if (context.SweepDepth > 0 && kind == SweepKind.ForEach)
            throw Forbidden(ModelProblemKind.BadOthers, "calls ForEach in a test of Others, which may change nothing; move it out");
        if (context.SweepDepth >= Limits.SweepDepth)
            throw Uses($"more than {Limits.SweepDepth} tests of Others within one another");
    }
}
