using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>The code that is called from outside: a constructor, a guard, an action, a handler or a proposition.</summary>
internal sealed partial class MethodLowering
{
    bool isEntry;

    ComponentReading Caller => linker.Model.Components[context.Caller];

    public static MethodLowering ForConstructor(Linker linker, int component)
    {
        var context = new Context(component) { IsConstructor = true, Isolation = "a constructor" };
        var type = linker.Model.Components[component].Type;
        return Entry(linker, DefaultConstructor(type), context, entry => entry.Construct());
    }

    /// <param name="member">The routine's method, or its guard.</param>
    public static MethodLowering ForRoutine(Linker linker, int component, RoutineReading routine, ISymbol member)
    {
        bool isAgent = component < linker.Model.Shape.Templates.Count;
        string? isolation = routine.Shape.Kind switch
        {
            RoutineKind.Async => null,
            RoutineKind.Sync => "a sync action",
            RoutineKind.OnOthers or RoutineKind.OnPartner => "a handler",
            RoutineKind.Initial => isAgent ? "the [Initial] of a template" : null,
            _ => throw new ArgumentOutOfRangeException(nameof(routine)),
        };
        return Entry(linker, member, new Context(component) { Isolation = isolation }, entry => entry.RunRoutine(routine));
    }

    public static MethodLowering ForProposition(Linker linker, int component, IReadOnlyList<ISymbol> path)
    {
        var context = new Context(component) { Isolation = "a proposition that a formula names" };
        return Entry(linker, path[0], context, entry => entry.ReadPath(entry.MemberAt(component), entry.Caller.Type, path));
    }

    static MethodLowering Entry(Linker linker, ISymbol member, Context context, Func<MethodLowering, Code> lower)
    {
        var entry = new MethodLowering(linker, new Signature(member, context, ValueList<Binding?>.Empty, null), -1) { isEntry = true };
        entry.LowerOnce(() => lower(entry));
        return entry;
    }

    /// <summary>The caller or the environment.</summary>
    Binding MemberAt(int component)
    {
        Code member = component < linker.Model.Shape.Templates.Count ? new Self() : new SharedEnvironment();
        return linker.Model.Components[component].Type.IsValueType ? StateOf(member, component) : new Known(member);
    }

    Storage StateOf(Code member, int component)
    {
        var reading = linker.Model.Components[component];
        return new Storage(new StructLayout(reading.Type, reading.Fields), member, new([new Start(component, 0)]));
    }

    Code Construct()
    {
        var self = MemberAt(context.Caller);
        var state = self as Storage ?? StateOf(((Known)self).Value, context.Caller);
        var collections = Caller.Fields.Where(field => Layouts.HasCollections(field.Layout))
            .Select(field => state.Part(field.Layout, field.Offset)).ToList();
        Assign(state, Layouts.DefaultOf(state.Layout));
        collections.ForEach(member => Emit(IsCreated(member).Store(0, Zero)));
        Emit(Call(Method!, self, [])[0]);
        collections.ForEach(RequireCreated);
        return One;
    }

    Code RunRoutine(RoutineReading routine)
    {
        var values = routine.Parameters.Where(parameter => parameter.Layout is not null).OrderBy(parameter => parameter.Offset)
            .ToDictionary(parameter => parameter, parameter => TakeArgument(parameter, routine.Shape));
        var self = MemberAt(context.Caller);
        if (Method is not { Parameters.IsEmpty: false } method)
            return Succeeds(Get(self, Caller.Type, Member));

        var agents = values.Where(pair => pair.Key.Role == ParameterRole.Agent).Select(pair => Read(pair.Value)[0]);
        var except = (context.Caller < linker.Model.Shape.Templates.Count ? agents.Prepend(new Self()) : agents).ToValueList();
        var arguments = routine.Parameters.Select(parameter => parameter.Role switch
        {
            ParameterRole.Environment => EnvironmentFor(method.Parameters[parameter.Symbol.Ordinal]),
            ParameterRole.Others => new OtherAgents(new(linker.TemplatesOf(References.AgentsOf(parameter.Symbol.Type)!)), except),
            _ => values[parameter],
        });
        return Succeeds(CallOn(self, Caller.Type, method, [.. arguments]));
    }

    Binding EnvironmentFor(IParameterSymbol parameter) => MemberAt(linker.Model.Shape.EnvironmentIndex) switch
    {
        Storage state when parameter.RefKind == RefKind.None => new Copy(state.Layout, Read(state)),
        var environment => environment,
    };

    Code Succeeds(Code[] result) => Method is { } method && ResultTypeOf(method) is null ? InOrder(result[0], One) : result[0];

    // Routines share these registers where they can, and so the procedures that they pass them to.
    Binding TakeArgument(ParameterReading parameter, Routine routine)
    {
        var layout = parameter.Layout!;
        var group = linker.Shared((parameter.Offset, parameter.Symbol.Name, layout), layout, parameter.Symbol.Name);
        (group.IsFinal, group.Syntax) = (true, source.SyntaxOf(parameter.Symbol));
        group.IsNeverNull = parameter.Role == ParameterRole.Agent
            && !routine.Agents[parameter.Offset - routine.Choices.Count].Domain.IsNullable;
        Parameters.AddRange(Enumerable.Range(group.First, layout.Width));
        return Hold(Seal(group.Storage), layout);
    }

    Code ReadPath(Binding owner, ITypeSymbol type, IReadOnlyList<ISymbol> path)
    {
        if (type.IsNullableValue() && !path[0].ContainingType.IsNullableValue())
            return If(IsPresent(owner, type), Scoped(() => ReadPath(Inside(owner), type.WithoutNullable(), path)), Null);
        if (path.Count == 1)
            return Storable(Get(owner, type, path[0])[0]);

        var next = path[0] is IFieldSymbol field ? AsSeenFromOutside(MemberOf(owner, type, field), field) : PartOf(owner, type, path[0]);
        return ReadPath(next, path[0].ValueType()!, [.. path.Skip(1)]);
    }
}
