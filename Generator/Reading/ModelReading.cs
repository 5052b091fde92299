using Microsoft.CodeAnalysis;
using PiisDsl.Language.Models;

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

    /// <summary>What an analyzer reports for this type. Over all types, each problem comes up once.</summary>
    public IEnumerable<ModelProblem> OwnProblems =>
        Problems.Where(problem => problem.Kind != ModelProblemKind.Incomplete && Type.IsSameAs(problem.Owner));
}

/// <summary>A template or an environment. Its lists run parallel to those of its shape.</summary>
/// <param name="Constructor">What <c>new()</c> calls. It may be implicit, or have optional parameters.</param>
/// <param name="Propositions">Instance fields, properties and methods; of a virtual one, the override that runs.</param>
internal sealed record ComponentReading(
    INamedTypeSymbol Type,
    ComponentShape Shape,
    IMethodSymbol? Constructor,
    IReadOnlyList<FieldReading> Fields,
    IReadOnlyList<ISymbol> Propositions,
    IReadOnlyList<RoutineReading> Routines);

/// <param name="Storage">The field that holds the value: a declared one, or the backing field of a property.</param>
internal sealed record FieldReading(Member Shape, IFieldSymbol Storage)
{
    /// <summary>The field or property as the user declared it.</summary>
    public ISymbol Declared => Storage.AssociatedSymbol ?? Storage;
}

/// <param name="Method">Of a virtual method, the override that runs.</param>
/// <param name="Guard">A field, a property, or a method without parameters or with those of the action. It may be static.</param>
internal sealed record RoutineReading(Routine Shape, IMethodSymbol Method, ISymbol? Guard, AttributeData Attribute)
{
    /// <summary>The parameter that takes the environment, by reference if that is a struct. All others are choices.</summary>
    public IParameterSymbol? EnvironmentParameter => Method.Parameters.FirstOrDefault(parameter => parameter.Type.IsEnvironment());

    /// <summary>For a handler that says whose action it answers, that type.</summary>
    public INamedTypeSymbol? NamedType { get; init; }

    /// <summary>The named type, or the one that derives from it and takes its place in this model.</summary>
    public INamedTypeSymbol? TargetType { get; init; }
}

/// <param name="HasUsableName">The name can be that of a generated member, and no earlier spec has it.</param>
internal sealed record SpecReading(string Name, string Formula, bool Fair, bool HasUsableName, AttributeData Attribute);
