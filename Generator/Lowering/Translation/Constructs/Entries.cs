using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>The code that is called from outside: a constructor, a guard, an action, a handler or a proposition.</summary>
internal sealed class Entries(MethodTranslation translation) : Translator(translation)
{
    ComponentReading Caller => Linker.Model.Components[Here.Context.Caller];

    public static LoweredMethod ForConstructor(Linker linker, int component)
    {
        var context = new Context(component) { IsConstructor = true, IsCreating = true, Isolation = "a constructor" };
        var type = linker.Model.Components[component].Type;
        return Entry(linker, Constructors.DefaultConstructor(type), context, entry => entry.Construct());
    }

    /// <param name="member">The routine's method, or its guard.</param>
    public static LoweredMethod ForRoutine(Linker linker, int component, RoutineReading routine, ISymbol member)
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

    public static LoweredMethod ForProposition(Linker linker, int component, IReadOnlyList<ISymbol> path)
    {
        var context = new Context(component) { Isolation = "a proposition that a formula names" };
        return Entry(linker, path[0], context, entry => entry.ReadPath(entry.MemberAt(component), entry.Caller.Type, path));
    }

    static LoweredMethod Entry(Linker linker, ISymbol member, Context context, Func<Entries, Code> lower)
    {
        var entry = new LoweredMethod(new Signature(member, context, ValueList<Binding?>.Empty, null), LoweredMethod.NoId);
        MethodTranslation.Run(linker, entry, translation => lower(new Entries(translation)));
        return entry;
    }

    /// <summary>The caller or the environment.</summary>
    Binding MemberAt(int component)
    {
        var member = Linker.MemberOf(component);
        return Linker.Model.Components[component].Type.IsValueType ? WholeState(member, component) : new Known(member);
    }

    Storage WholeState(Code member, int component)
    {
        var reading = Linker.Model.Components[component];
        return new Storage(new StructLayout(reading.Type, reading.Fields), member, new([new Start(component, 0)]));
    }

    Code Construct()
    {
        var self = MemberAt(Here.Context.Caller);
        var state = self as Storage ?? WholeState(((Known)self).Value, Here.Context.Caller);
        Constructors.Create(state, () => Calls.Call(Lowered.Method!, self, [])[0]);
        return One;
    }

    Code RunRoutine(RoutineReading routine)
    {
        int[] registers = new int[routine.Shape.Choices.Count + routine.Shape.Agents.Count];
        var values = routine.Parameters.Where(parameter => parameter.Layout is not null)
            .ToDictionary(parameter => parameter, parameter => TakeArgument(parameter, registers));
        Lowered.Parameters.AddRange(registers);
        var self = MemberAt(Here.Context.Caller);
        if (Lowered.Method is not { Parameters.IsEmpty: false } method)
            return Succeeds(Properties.Get(self, Caller.Type, Lowered.Member));

        var agents = values.Where(pair => pair.Key.Role == ParameterRole.Agent).Select(pair => Steps.Read(pair.Value)[0]);
        var except = (Here.Context.Caller < Linker.Model.Shape.Templates.Count ? agents.Prepend(new Self()) : agents).ToValueList();
        var arguments = routine.Parameters.Select(parameter => parameter.Role switch
        {
            ParameterRole.Environment => EnvironmentFor(method.Parameters[parameter.Symbol.Ordinal]),
            ParameterRole.Others => new OtherAgents(new(Linker.TemplatesOf(References.AgentsOf(parameter.Symbol.Type)!)), except),
            _ => values[parameter],
        });
        return Succeeds(Calls.CallOn(self, Caller.Type, method, [.. arguments]));
    }

    Binding EnvironmentFor(IParameterSymbol parameter) => MemberAt(Linker.Model.Shape.EnvironmentIndex) switch
    {
        Storage state when parameter.RefKind == RefKind.None => new Copy(state.Layout, Steps.Read(state)),
        var environment => environment,
    };

    Code Succeeds(Code[] result) => Lowered.Method is { } method && method.ResultType() is null ? InOrder(result[0], One) : result[0];

    // Routines share these registers where they can, and so the procedures that they pass them to.
    Binding TakeArgument(ParameterReading parameter, int[] registers)
    {
        var layout = parameter.Layout!;
        var group = Linker.Shared((parameter.Arguments.ToValueList(), parameter.Symbol.Name, layout), layout, parameter.Symbol.Name);
        (group.IsFinal, group.Syntax) = (true, Source.SyntaxOf(parameter.Symbol));
        group.IsNeverNull = layout is ScalarLayout { Domain: ReferenceDomain { IsNullable: false } };
        for (int cell = 0; cell < layout.Width; cell++)
            registers[parameter.Arguments[cell]] = group.First + cell;
        var cells = Steps.Seal(group.Storage);
        return layout is ScalarLayout ? Steps.Hold(cells, layout) : new Copy(Here.LayoutOf(layout.Type), Nullables.OfChoice(cells, layout));
    }

    /// <summary>
    /// Takes a key as the proposition's next arguments. It gives whether that is there, or else what the path leads to from it.
    /// </summary>
    Code LookUp(Storage collection, IReadOnlyList<ISymbol> path, bool isIndexer)
    {
        if (collection.Layout is ListLayout list && isIndexer)
            return Lists.LookUp(collection, TakeKey(Layouts.Integer)[0], item => ReadInside(item, list.Item));
        if (collection.Layout is ListLayout { Item: var item })
            return Lists.TryCall(collection, "Contains", [Scans.ValueOf(TakeKey(Keys.Of(item)!), Keys.Of(item)!)])![0];

        var key = TakeKey(((KeyedLayout)collection.Layout).Key);
        var isThere = Sets.Has(collection, key).Load();
        return isIndexer && Dictionaries.ValueAt(collection, key) is var value
            ? If(isThere, Steps.Scoped(() => ReadInside(value, value.Layout)), Null)
            : isThere;

        Code ReadInside(Binding held, Layout layout) =>
            path.Count > 0 ? ReadPath(held, layout.Type, path)
            : layout is ScalarLayout ? Steps.Read(held)[0]
            : Nullables.IsPresent(held, layout.Type);
    }

    Code[] TakeKey(Layout key)
    {
        var registers = Steps.NewRegisters(key);
        Lowered.Parameters.AddRange(registers.Indexes);
        return Steps.Seal(registers.Storage);
    }

    Code ReadPath(Binding owner, ITypeSymbol type, IReadOnlyList<ISymbol> path)
    {
        if (owner is Storage { Layout: KeyedLayout or ListLayout } collection && path[0].Name != "Count")
            return LookUp(collection, [.. path.Skip(1)], isIndexer: PropositionReader.IsIndexer(path[0]));
        if (type.IsNullableValue() && !path[0].ContainingType.IsNullableValue())
            return If(Nullables.IsPresent(owner, type), Steps.Scoped(ReadInside), Null);
        if (owner is Storage { Layout: NullableLayout } or Copy { Layout: NullableLayout } && type.IsReferenceType)
            return If(Nullables.IsPresent(owner, type), Steps.Scoped(() => ReadPath(Nullables.Dereference(owner), type, path)), Null);
        if (path is [var last] && last.ValueType() is { IsReferenceType: true } held && !Layouts.IsAgent(Layouts.Of(held)))
            return Nullables.IsPresent(Patterns.PartOf(owner, type, last), held);
        if (path.Count == 1)
            return Steps.Storable(Properties.Get(owner, type, path[0])[0]);

        var next = path[0] is IFieldSymbol field
            ? Places.AsSeenFromOutside(Places.MemberOf(owner, type, field), field)
            : Patterns.PartOf(owner, type, path[0]);
        return ReadPath(next, path[0].ValueType()!, [.. path.Skip(1)]);

        Code ReadInside() => ReadPath(Nullables.Inside(owner), type.WithoutNullable(), path);
    }
}
