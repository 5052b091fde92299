using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using PiisDsl.Generator;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace PiisDsl.Analyzers;

/// <summary>Every diagnostic. An id never changes its meaning, and each has a section in docs/diagnostics*.md.</summary>
internal static class Catalogue
{
    const string Specs = "PiisDsl.Specs";
    const string Models = "PiisDsl.Models";

    public static readonly DiagnosticDescriptor Syntax = Rule("PIIS001", Specs, Error, "Formula is malformed");
    public static readonly DiagnosticDescriptor TooLarge = Rule("PIIS002", Specs, Error, "Formula is too large");
    public static readonly DiagnosticDescriptor NextTime = Rule("PIIS003", Specs, Error, "Next-time operator");
    public static readonly DiagnosticDescriptor FreeVariable = Rule("PIIS004", Specs, Error, "Free variable");
    public static readonly DiagnosticDescriptor RepeatedVariable = Rule("PIIS005", Specs, Error, "Repeated variable");
    public static readonly DiagnosticDescriptor InnerQuantifier = Rule("PIIS006", Specs, Error, "Quantifier is not outermost");
    public static readonly DiagnosticDescriptor Existential = Rule("PIIS007", Specs, Error, "Formula is existential");
    public static readonly DiagnosticDescriptor PathOutsideA = Rule("PIIS008", Specs, Error, "Path formula outside A");
    public static readonly DiagnosticDescriptor UnknownName = Rule("PIIS009", Specs, Error, "Unknown name in a formula");
    public static readonly DiagnosticDescriptor UnlikeTypes = Rule("PIIS010", Specs, Error, "Wrong type in a formula");
    public static readonly DiagnosticDescriptor BadSpecName = Rule("PIIS011", Specs, Error, "Duplicate or unusable spec name");
    public static readonly DiagnosticDescriptor BadSpecOption = Rule("PIIS012", Specs, Error, "Spec option is out of range");
    public static readonly DiagnosticDescriptor UnusedVariable = Rule("PIIS013", Specs, Warning, "Unused variable");
    public static readonly DiagnosticDescriptor UnfairEventuality = Rule("PIIS014", Specs, Warning, "Eventuality without fairness");
    public static readonly DiagnosticDescriptor ConstantComparison = Rule("PIIS015", Specs, Warning, "Comparison is constant");
    public static readonly DiagnosticDescriptor NotPartial = Rule("PIIS016", Models, Error, "Type is not partial");
    public static readonly DiagnosticDescriptor UnsupportedType = Rule("PIIS017", Models, Error, "Type cannot be part of a model");
    public static readonly DiagnosticDescriptor NoConstructor = Rule("PIIS018", Models, Error, "No constructor without parameters");
    public static readonly DiagnosticDescriptor NameClash = Rule("PIIS019", Models, Error, "Clash with a generated name");
    public static readonly DiagnosticDescriptor BadInheritance = Rule("PIIS020", Models, Error, "Inherited member is out of reach");
    public static readonly DiagnosticDescriptor UnsupportedState = Rule("PIIS021", Models, Error, "State of an unsupported type");
    public static readonly DiagnosticDescriptor MissingRange = Rule("PIIS022", Models, Error, "Integer without a range");
    public static readonly DiagnosticDescriptor BadRange = Rule("PIIS023", Models, Error, "Unusable range");
    public static readonly DiagnosticDescriptor BadStart = Rule("PIIS024", Models, Error, "Initial state is invalid");
    public static readonly DiagnosticDescriptor TooManyBits = Rule("PIIS025", Models, Error, "State is too large");
    public static readonly DiagnosticDescriptor BadAction = Rule("PIIS026", Models, Error, "Method cannot be an action");
    public static readonly DiagnosticDescriptor BadParameter = Rule("PIIS027", Models, Error, "Unusable action parameter");
    public static readonly DiagnosticDescriptor TooManyChoices = Rule("PIIS028", Models, Error, "Action has too many choices");
    public static readonly DiagnosticDescriptor BadGuard = Rule("PIIS029", Models, Error, "When names no usable guard");
    public static readonly DiagnosticDescriptor BadHandler = Rule("PIIS030", Models, Error, "Handler does not fit an action");
    public static readonly DiagnosticDescriptor BadEnvironment = Rule("PIIS031", Models, Error, "Unusable environment");
    public static readonly DiagnosticDescriptor BadComposition = Rule("PIIS032", Models, Error, "Unusable composition");
    public static readonly DiagnosticDescriptor OutsideTemplate = Rule("PIIS033", Models, Error, "Spec or action outside a template");
    public static readonly DiagnosticDescriptor BadVerifySpecs = Rule("PIIS034", Specs, Error, "VerifySpecs would give no tests");
    public static readonly DiagnosticDescriptor MutableStatic = Rule("PIIS035", Models, Warning, "Model uses mutable static state");
    public static readonly DiagnosticDescriptor OutsideWorld = Rule("PIIS036", Models, Warning, "Model uses a clock, randomness or I/O");
    public static readonly DiagnosticDescriptor WritesState = Rule("PIIS037", Models, Error, "Guard or proposition writes state");
    public static readonly DiagnosticDescriptor SyncWrites = Rule("PIIS038", Models, Error, "Sync action writes the environment");
    public static readonly DiagnosticDescriptor EndlessCall = Rule("PIIS039", Models, Warning, "Call never returns");
    public static readonly DiagnosticDescriptor TablesAtFirstUse = Rule("PIIS040", Models, Info, "Tables are built at first use");
    public static readonly DiagnosticDescriptor LanguageTooOld = LanguageVersionCheck.TooOld;
    public static readonly DiagnosticDescriptor NoTests = Rule("PIIS043", Specs, Warning, "Test framework is unknown");
    public static readonly DiagnosticDescriptor NoGenerator = Rule("PIIS044", Specs, Warning, "Generator does not run on this project");
    public static readonly DiagnosticDescriptor NotKnownPure = Rule("PIIS045", Models, Warning, "Code is not known to be pure");
    public static readonly DiagnosticDescriptor OneAtomicStep = Rule("PIIS046", Models, Warning, "Action is one atomic step");
    public static readonly DiagnosticDescriptor BadInitial = Rule("PIIS047", Models, Error, "Unusable initial method");
    public static readonly DiagnosticDescriptor BadReference = Rule("PIIS048", Models, Error, "Unusable reference to an agent");
    public static readonly DiagnosticDescriptor BadTemplateOption =
        Rule("PIIS049", Models, Error, "Unusable topology or number of instances");
    public static readonly DiagnosticDescriptor BadVisibility = Rule("PIIS050", Models, Error, "Hidden or Visible has no effect");
    public static readonly DiagnosticDescriptor BadOthers = Rule("PIIS051", Models, Error, "Test or change of Others breaks a rule");
    public static readonly DiagnosticDescriptor ReachesOthers = Rule("PIIS052", Models, Error, "Code may not reach other agents");
    public static readonly DiagnosticDescriptor NotLowerable = Rule("PIIS053", Models, Error, "Code cannot be compiled to a relation");
    public static readonly DiagnosticDescriptor BadAwait = Rule("PIIS054", Models, Error, "Unusable await or async method");
    public static readonly DiagnosticDescriptor UnboundedLocal = Rule("PIIS055", Models, Error, "Local needs a range");
    public static readonly DiagnosticDescriptor LeftOut = Rule("PIIS056", Models, Warning, "Type is left out of every spec");

    /// <summary>PiisDsl.targets reports this one, since such a compiler loads no analyzer.</summary>
    public const string CompilerTooOld = "PIIS041";

    public static ImmutableArray<DiagnosticDescriptor> FormulaRules { get; } =
        [.. Enum.GetValues(typeof(FormulaProblemKind)).Cast<FormulaProblemKind>().Select(For)];

    public static ImmutableArray<DiagnosticDescriptor> ModelRules { get; } =
        [.. Enum.GetValues(typeof(ModelProblemKind)).Cast<ModelProblemKind>().Except([ModelProblemKind.Incomplete]).Select(For)];

    public static DiagnosticDescriptor For(FormulaProblemKind kind) => kind switch
    {
        FormulaProblemKind.Syntax => Syntax,
        FormulaProblemKind.TooLarge => TooLarge,
        FormulaProblemKind.NextTime => NextTime,
        FormulaProblemKind.FreeVariable => FreeVariable,
        FormulaProblemKind.RepeatedVariable => RepeatedVariable,
        FormulaProblemKind.InnerQuantifier => InnerQuantifier,
        FormulaProblemKind.Existential => Existential,
        FormulaProblemKind.PathOutsideA => PathOutsideA,
        FormulaProblemKind.UnknownName => UnknownName,
        FormulaProblemKind.UnlikeTypes => UnlikeTypes,
        FormulaProblemKind.UnusedVariable => UnusedVariable,
        FormulaProblemKind.UnfairEventuality => UnfairEventuality,
        FormulaProblemKind.ConstantComparison => ConstantComparison,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The catalogue has no rule for this kind."),
    };

    public static DiagnosticDescriptor For(ModelProblemKind kind) => kind switch
    {
        ModelProblemKind.NotPartial => NotPartial,
        ModelProblemKind.UnsupportedType => UnsupportedType,
        ModelProblemKind.NoConstructor => NoConstructor,
        ModelProblemKind.GeneratedNameClash => NameClash,
        ModelProblemKind.UnsupportedInheritance => BadInheritance,
        ModelProblemKind.UnsupportedState => UnsupportedState,
        ModelProblemKind.MissingRange => MissingRange,
        ModelProblemKind.BadRange => BadRange,
        ModelProblemKind.InitialValueOutOfRange => BadStart,
        ModelProblemKind.TooManyBits => TooManyBits,
        ModelProblemKind.BadAction => BadAction,
        ModelProblemKind.BadParameter => BadParameter,
        ModelProblemKind.TooManyChoices => TooManyChoices,
        ModelProblemKind.BadGuard => BadGuard,
        ModelProblemKind.BadHandler => BadHandler,
        ModelProblemKind.BadEnvironment => BadEnvironment,
        ModelProblemKind.BadComposition => BadComposition,
        ModelProblemKind.BadSpecName => BadSpecName,
        ModelProblemKind.BadSpecOption => BadSpecOption,
        ModelProblemKind.OutsideTemplate => OutsideTemplate,
        ModelProblemKind.BadVerifySpecs => BadVerifySpecs,
        ModelProblemKind.BadInitial => BadInitial,
        ModelProblemKind.BadReference => BadReference,
        ModelProblemKind.BadTemplateOption => BadTemplateOption,
        ModelProblemKind.BadVisibility => BadVisibility,
        ModelProblemKind.BadOthers => BadOthers,
        ModelProblemKind.ReachesOthers => ReachesOthers,
        ModelProblemKind.NotLowerable => NotLowerable,
        ModelProblemKind.BadAwait => BadAwait,
        ModelProblemKind.UnboundedLocal => UnboundedLocal,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The catalogue has no rule for this kind."),
    };

    public static Diagnostic At(this DiagnosticDescriptor rule, Location location, string message, SourceFix? fix = null) =>
        Diagnostic.Create(rule, location, fix?.ToProperties(), message[^1] is '.' or '?' ? message : message + ".");

    // Whoever finds a mistake words its message, so that an exception at run time can say the same.
    static DiagnosticDescriptor Rule(string id, string category, DiagnosticSeverity severity, string title) =>
        new(id, title, "{0}", category, severity, isEnabledByDefault: true);
}
