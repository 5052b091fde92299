using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Topologies, the types of agents, and Others.</summary>
internal sealed class Agents(MethodTranslation translation) : Translator(translation)
{
    public FactOf TopologyFact(TopologyMember member, Code agent)
    {
        Rules.RequireTopology();
        Rules.Follow(agent);
        var fact = member switch
        {
            TopologyMember.Next => AgentFact.Next,
            TopologyMember.Previous => AgentFact.Previous,
            TopologyMember.IsFirst => AgentFact.IsFirst,
            _ => throw new ArgumentOutOfRangeException(nameof(member)),
        };
        return new FactOf(fact, agent);
    }

    public Code Order(TopologyMember member, Code left, Code right)
    {
        Rules.RequireTopology();
        if (member is TopologyMember.Greater or TopologyMember.GreaterOrEqual)
            (left, right) = (right, left);
        var precedes = left == right ? Zero : new Precedes(left, right);
        var exists = Registers.IsNeverNull(left) || Registers.IsNeverNull(right) ? One : IsNotNull(left);
        return member is TopologyMember.Less or TopologyMember.Greater ? precedes : Either(precedes, Both(exists, Same(left, right)));
    }

    public Code HasType(Code agent, ITypeSymbol declared, ITypeSymbol tested)
    {
        int[] possible = ComponentsOf(agent, declared);
        int[] fitting = [.. possible.Where(component => Linker.Model.Components[component].Type.IsA(tested))];
        if (tested is INamedTypeSymbol { IsGenericType: true } or not INamedTypeSymbol)
            throw Here.Uses("a test for another type");
        if (fitting.Length == 0)
            return Zero;

        var exists = Registers.IsNeverNull(agent) ? One : IsNotNull(agent);
        if (fitting.Length == possible.Length)
            return exists;
        Rules.Follow(agent);
        return Both(exists, HasOneOf(agent, fitting));
    }

    public Code[]? OthersCall(IInvocationOperation call)
    {
        if (!Enum.TryParse(call.TargetMethod.Name, out SweepKind kind) || Objects.Bind(call.Instance!) is not OtherAgents others)
            return null;
        var closure = call.Arguments is [var argument] ? Objects.ClosureOf(argument.Value) : null;
        Rules.RequireSweepable(kind, closure is not null);
        if (others.Templates.Count == 0)
            return [kind == SweepKind.All ? One : Zero];

        var outer = Here.Context;
        Here.Context = outer with { SweepDepth = outer.SweepDepth + 1, IsInChange = kind == SweepKind.ForEach, IsInScan = false };
        var layout = Here.LayoutOf(call.TargetMethod.ContainingType.TypeArguments[0]);
        var agent = Linker.Shared((nameof(Sweep), Here.Context.SweepDepth, layout), layout, null, Here.Context.SweepDepth);
        (agent.IsFinal, agent.IsNeverNull) = (true, true);
        var other = new Known(agent.Storage.Load());
        var round = closure is null ? One : Steps.Scoped(() => Calls.Call(closure, [other]) is [var value] ? value : Nothing);
        if (kind == SweepKind.ForEach && Linker.Model.Shape.HasKeyedFields)
        {
            Here.Require(
                () => new Independence(Linker, round).KeepsToItsKeys([agent.First], others.Except),
                Rules.BadOthers("changes for one agent an entry that it may use for another; change only what is keyed by the argument"));
        }

        Here.Context = outer;
        return [new Sweep(kind, others.Templates, others.Except, agent.First, round)];
    }

    public static Code HasOneOf(Code agent, int[] templates) => AnyOf([.. templates.Select(template => HasTemplate(agent, template))]);

    /// <summary>The components that an agent, or the environment, may have.</summary>
    public int[] ComponentsOf(Code agent, ITypeSymbol type) => agent switch
    {
        Self => IfOfType(Here.Context.Caller, type),
        SharedEnvironment => IfOfType(Linker.Model.Shape.EnvironmentIndex, type),
        Number => [],
        _ when Lowered.Types.Apply(type) is var actual && !actual.IsSameAs(type) => ComponentsOf(agent, actual),
        _ => [.. Linker.TemplatesOf(type).Intersect(Linker.TemplatesOf((Registers.ReadBy(agent)?.Layout as ScalarLayout)?.Type ?? type))],
    };

    // Behind a test of its type that fails, code may take a member for what it is not.
    int[] IfOfType(int component, ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class, SpecialType: SpecialType.None } named
        && !Linker.Model.Components[component].Type.IsOrInherits(named)
            ? []
            : [component];
}
