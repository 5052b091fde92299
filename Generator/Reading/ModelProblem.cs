namespace PiisDsl.Generator.Reading;

internal enum ModelProblemKind
{
    /// <summary>The compiler has an error of its own here, so no analyzer reports this kind.</summary>
    Incomplete,

    /// <summary>At the name of the declaration that lacks the modifier: the type itself, or one around it.</summary>
    NotPartial,

    /// <summary>Generic, abstract, static, file-local, a ref struct, or two of template, environment and composition at once.</summary>
    UnsupportedType,
    NoConstructor,
    GeneratedNameClash,

    /// <summary>A base type or an interface has state or actions that generated code cannot reach.</summary>
    UnsupportedInheritance,
    UnsupportedState,

    /// <summary>At the name of the integer field, property or parameter.</summary>
    MissingRange,
    BadRange,
    InitialValueOutOfRange,
    TooManyBits,

    /// <summary>Both sync and async, static, C# async, generic, without a body, of a wrong return type, or named like another.</summary>
    BadAction,
    BadParameter,
    TooManyChoices,
    BadGuard,
    BadHandler,
    BadEnvironment,
    BadComposition,
    BadSpecName,
    BadSpecOption,
    OutsideTemplate,
    BadVerifySpecs,
    BadInitial,
    BadReference,
    BadTemplateOption,
    BadVisibility,
    BadOthers,
    ReachesOthers,
    NotLowerable,
    BadAwait,
    UnboundedLocal,

    /// <summary>The item of a set, or the key of a dictionary.</summary>
    BadKey,
    DependsOnOrder,
}

/// <summary>An error in the structure of a model.</summary>
/// <param name="Owner">The type whose analysis reports it. Every model that uses that type is broken by it.</param>
internal sealed record ModelProblem(ModelProblemKind Kind, Location Location, string Message, INamedTypeSymbol? Owner);
