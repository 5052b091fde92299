namespace PiisDsl.Generator.Reading;

internal enum TypeRole
{
    None,
    Template,
    Environment,
    Composition,
}

/// <summary>A model with the symbols behind it. It holds on to its compilation, so it must not be cached.</summary>
/// <param name="Shape">Whatever could be read, even where there are problems. For an environment it has no templates.</param>
/// <param name="Components">In the order of <see cref="ModelShape.Component"/>.</param>
/// <param name="Problems">Those of the type itself and of every component.</param>
internal sealed record ModelReading(
    INamedTypeSymbol Type,
    TypeRole Role,
    ModelShape Shape,
    IReadOnlyList<ComponentReading> Components,
    IReadOnlyList<SpecReading> Specs,
    IReadOnlyList<ModelProblem> Problems)
{
    public bool IsBroken => Problems.Count > 0;

    public ComponentReading? Environment => Shape.Environment is null ? null : Components[^1];

    /// <summary>What an analyzer reports for this type. Over all types, each problem comes up once.</summary>
    public IEnumerable<ModelProblem> OwnProblems =>
        Problems.Where(problem => problem.Kind != ModelProblemKind.Incomplete && Type.IsSameAs(problem.Owner));
}

/// <summary>A template or an environment.</summary>
/// <param name="Constructor">What <c>new()</c> calls. It may be implicit, or have optional parameters.</param>
/// <param name="Fields">The stored members. Each has as many of the shape's fields as its layout is wide.</param>
/// <param name="PropositionPaths">Parallel to the shape's propositions, but for the elements of arrays at their end.</param>
/// <param name="Routines">Parallel to the shape's routines.</param>
internal sealed record ComponentReading(
    INamedTypeSymbol Type,
    ComponentShape Shape,
    IMethodSymbol? Constructor,
    IReadOnlyList<FieldReading> Fields,
    IReadOnlyList<PropositionReading> PropositionPaths,
    IReadOnlyList<RoutineReading> Routines);

/// <param name="Path">
/// Instance fields, properties and methods, each a member of the value of the one before; of a virtual one, the override that runs.
/// After a nullable struct comes either <c>HasValue</c>, or a member of the struct, which is read as with <c>?.</c>. After a collection
/// comes <c>Count</c>, or its indexer or <c>Contains</c>, which take the next keys of the proposition.
/// </param>
internal sealed record PropositionReading(Member Shape, IReadOnlyList<ISymbol> Path);

internal enum ParameterRole
{
    Environment,
    Choice,
    Agent,
    Others,
}

/// <param name="Layout">For a choice or an agent, how it lies in the arguments of a call.</param>
/// <param name="Arguments">For each cell of the layout, the index of its argument.</param>
internal sealed record ParameterReading(IParameterSymbol Symbol, ParameterRole Role, Layout? Layout, IReadOnlyList<int> Arguments);

/// <param name="Method">Of a virtual method, the override that runs.</param>
/// <param name="Guard">A field, a property, or a method without parameters or with those of the action. It may be static.</param>
internal sealed record RoutineReading(Routine Shape, IMethodSymbol Method, ISymbol? Guard, AttributeData Attribute)
{
    /// <summary>In a model without problems, parallel to the parameters of the method, and of a guard that has any.</summary>
    public IReadOnlyList<ParameterReading> Parameters { get; init; } = [];

    /// <summary>It is an async method. Its shape is that of the first step; lowering adds the others.</summary>
    public bool HasSeveralSteps => Method.ReturnType.IsTask();

    /// <summary>The parameter that takes the environment, by reference if that is a struct.</summary>
    public IParameterSymbol? EnvironmentParameter => Method.Parameters.FirstOrDefault(parameter => parameter.Type.IsEnvironment());

    /// <summary>For a handler that says whose action it answers, that type.</summary>
    public INamedTypeSymbol? NamedType { get; init; }

    /// <summary>The named type, or the one that derives from it and takes its place in this model.</summary>
    public INamedTypeSymbol? TargetType { get; init; }
}

/// <param name="HasUsableName">The name can be that of a generated member, and no earlier spec has it.</param>
internal sealed record SpecReading(string Name, string Formula, bool Fair, bool HasUsableName, AttributeData Attribute)
{
    /// <summary>The one size that the spec is about, if it says so.</summary>
    public int? Agents => Attribute.Named("Agents") is int agents and > 0 ? agents : null;
}
