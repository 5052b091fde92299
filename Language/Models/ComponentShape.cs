namespace PiisDsl.Language.Models;

/// <summary>A field, a proposition or a choice parameter.</summary>
/// <param name="Name">For a part of compound state, its path: <c>Inbox[0].Kind</c>.</param>
internal sealed record Member(string Name, Domain Domain)
{
    /// <summary>For a field that does not always exist, when it does. Otherwise it holds the first value of its domain.</summary>
    public Presence? Presence { get; init; }

    /// <summary>For a field of an agent: the agent does not see it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>For a field of the environment: every agent sees it.</summary>
    public bool IsVisible { get; init; }

    /// <summary>
    /// A keyed field is a variable for each combination of these: its entries. They are the keys of the collections that it lies in, the
    /// outermost first. A keyed proposition takes them as arguments.
    /// </summary>
    public ValueList<Member> Keys { get; init; } = ValueList<Member>.Empty;

    /// <summary>For the first field of a collection, which has the collection's name.</summary>
    public Collection? Collection { get; init; }

    /// <summary>
    /// For a proposition that is an element of an array or a queue, its field. No machine knows it by an index of its own.
    /// </summary>
    public int? Element { get; init; }

    public bool IsKeyed => Keys.Count > 0;
}

internal enum CollectionKind
{
    /// <summary>The first field says whether an item, which its keys spell, is in it.</summary>
    Set,

    /// <summary>The first field says whether a key is in it, and the others hold its value.</summary>
    Dictionary,

    /// <summary>
    /// The first field is the count, and those of an item are keyed by its <see cref="PositionDomain"/>. A queue is a list too.
    /// </summary>
    List,
}

/// <param name="Width">The number of its fields, the first included.</param>
/// <param name="Summary">
/// For a list, how many of them, the last, stand in for its items where <see cref="ModelShape.SummarisesLists"/>.
/// </param>
internal sealed record Collection(CollectionKind Kind, int Width, int Summary = 0);

/// <summary>An earlier field exists and has one of these values, as the count of a queue does for each of its items.</summary>
/// <param name="Values">None for an item of a list, where they depend on its position.</param>
internal sealed record Presence(int Field, ValueList<long> Values);

/// <summary>A field has a value that its domain lacks.</summary>
/// <param name="Field">With its component: "Tank.Level".</param>
internal sealed record RangeFault(string Field, Domain Domain, long? Value)
{
    public override string ToString() => $"sets {Field} to {Domain.Format(Value)}, outside {Domain.Description}";
}

/// <summary>A <c>const</c> field that formulas may name.</summary>
internal sealed record NamedConstant(string Name, Domain Domain, long Value);

/// <summary>The topology of a template's agents.</summary>
internal enum Arrangement
{
    None,
    Line,
    Ring,
}

internal enum RoutineKind
{
    Async,
    Sync,
    OnOthers,
    OnPartner,
    Initial,
}

/// <summary>Where one step of an async method starts.</summary>
/// <param name="Field">Holds the place in the method. The fields for its locals follow, and those of the user's come before.</param>
/// <param name="Number">The value of that field before the step: 0 for the method's first step.</param>
/// <param name="Method">The action, or a method that it awaits: "Cell.Lock".</param>
/// <param name="Source">The text of the line. An older library has a few more lines after it.</param>
internal sealed record MethodPlace(int Field, int Number, string Method, string File, int Line, string Source);

/// <summary>An action, a handler or an initial method. A method with several handler attributes is several routines.</summary>
/// <param name="Choices">The parameters that take values. A call passes their arguments first, and then the agents.</param>
internal sealed record Routine(string Name, RoutineKind Kind, ValueList<Member> Choices)
{
    public bool UsesEnvironment { get; init; }

    public bool IsOptional { get; init; }

    public bool IsStrong { get; init; }

    /// <summary>The parameters that take agents.</summary>
    public ValueList<Member> Agents { get; init; } = ValueList<Member>.Empty;

    /// <summary>
    /// So many of <see cref="Agents"/>, the first, are parts of choices. They are any agents, and need not differ from anybody.
    /// </summary>
    public int ChosenAgents { get; init; }

    public bool UsesOthers { get; init; }

    /// <summary>For a step of an async method. All of its steps have the name of the action.</summary>
    public MethodPlace? Place { get; init; }

    /// <summary>For a handler, the action that it answers.</summary>
    public string? TargetAction { get; init; }

    /// <summary>For a handler, the name of the component that has that action, if the source says which.</summary>
    public string? TargetOwner { get; init; }

    public bool IsHandler => Kind is RoutineKind.OnOthers or RoutineKind.OnPartner;
}

/// <summary>What a template or an environment declares, without its behaviour.</summary>
/// <param name="Fields">The state, in the order in which it is packed.</param>
/// <param name="Propositions">Everything that a formula may name, fields included.</param>
internal sealed record ComponentShape(string Name, ValueList<Member> Fields, ValueList<Member> Propositions, ValueList<Routine> Routines)
{
    /// <summary>The dotted names of the class and of its bases, by which references name it.</summary>
    public ValueList<string> TypeNames { get; init; } = ValueList<string>.Empty;

    public ValueList<NamedConstant> Constants { get; init; } = ValueList<NamedConstant>.Empty;

    public Arrangement Arrangement { get; init; }

    public bool HasTopology => Arrangement != Arrangement.None;

    /// <summary>The number of a template's agents, if that is fixed.</summary>
    public int? Instances { get; init; }

    /// <summary>The index of the initial method among the routines, or -1.</summary>
    public int InitialRoutine => Routines.FindIndex(routine => routine.Kind == RoutineKind.Initial);

    /// <summary>Whether a field exists in a state.</summary>
    public bool IsPresent(int index, long?[] state) =>
        Fields[index].Presence is not { } presence
        || (state[presence.Field] is { } value && presence.Values.Contains(value) && IsPresent(presence.Field, state));

    /// <summary>Gives each field that does not exist its first value, so that a state has one form.</summary>
    public void ClearAbsentFields(long?[] state)
    {
        for (int field = 0; field < Fields.Count; field++)
        {
            if (!IsPresent(field, state))
                state[field] = Fields[field].Domain.Decode(0);
        }
    }

    /// <summary>The first value of each field's domain.</summary>
    public long?[] FirstValues()
    {
        var state = new long?[Fields.Count];
        for (int field = 0; field < state.Length; field++)
            state[field] = Fields[field].Domain.Decode(0);
        return state;
    }

    public RangeFault? CheckRanges(long?[] state)
    {
        for (int field = 0; field < Fields.Count; field++)
        {
            if (!Fields[field].Domain.TryEncode(state[field], out _))
                return new RangeFault($"{Name}.{Fields[field].Name}", Fields[field].Domain, state[field]);
        }

        return null;
    }

    /// <summary>"Tank.Level to 3".</summary>
    public string DescribeChange(int field, long? value) => $"{Name}.{Fields[field].Name} to {Fields[field].Domain.Format(value)}";

    /// <summary>"position = 2", for each field that exists in a state.</summary>
    public IEnumerable<string> Describe(long?[] state, Func<Domain, long?, string> format) =>
        from field in Enumerable.Range(0, state.Length)
        where IsPresent(field, state)
        select $"{Fields[field].Name} = {format(Fields[field].Domain, state[field])}";

    public bool HasGuids => Fields.FindIndex(member => member.Domain.IsGuid) >= 0;

    public bool HasKeyedFields => Fields.FindIndex(member => member.IsKeyed) >= 0;

    /// <summary>
    /// Its agents can tell each other apart, its code can reach other agents, or its state has to be laid out for each system.
    /// </summary>
    public bool RefersToAgents =>
        HasTopology
        || HasKeyedFields
        || HasGuids
        || Fields.FindIndex(member => member.Domain.IsReference) >= 0
        || Routines.FindIndex(routine => routine.UsesOthers || routine.Agents.Count > 0) >= 0;
}
