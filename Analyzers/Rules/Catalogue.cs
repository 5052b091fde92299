using PiisDsl.Generator;
using PiisDsl.Language.Formulas;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace PiisDsl.Analyzers;

/// <summary>Every diagnostic. An id never changes its meaning, and each has a section in docs/diagnostics*.md.</summary>
internal static class Catalogue
{
    const string Specs = "PiisDsl.Specs";
    const string Models = "PiisDsl.Models";
    const string Drivers = "PiisDsl.Drivers";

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
    public static readonly DiagnosticDescriptor LeftOut = Rule("PIIS056", Models, Warning, "Type is left out of every spec");

    public static readonly DiagnosticDescriptor BadDriver = Rule("PIIS070", Drivers, Error, "Unusable driver");
    public static readonly DiagnosticDescriptor DriverMisfit = Rule("PIIS071", Drivers, Error, "Driver's member does not fit the model");
    public static readonly DiagnosticDescriptor DriverNearMiss = Rule("PIIS072", Drivers, Warning, "Driver's member is ignored");
    public static readonly DiagnosticDescriptor IdleDriver = Rule("PIIS073", Drivers, Warning, "Driver performs or observes nothing");
    public static readonly DiagnosticDescriptor RecordIdentity = Rule("PIIS065", Models, Error, "Records are compared by reference");

    /// <summary>PiisDsl.targets reports this one, since such a compiler loads no analyzer.</summary>
    public const string CompilerTooOld = "PIIS041";

    static readonly Dictionary<FormulaProblemKind, DiagnosticDescriptor> OfFormulas = new()
    {
        [FormulaProblemKind.Syntax] = Rule("PIIS001", Specs, Error, "Formula is malformed"),
        [FormulaProblemKind.TooLarge] = Rule("PIIS002", Specs, Error, "Formula is too large"),
        [FormulaProblemKind.NextTime] = Rule("PIIS003", Specs, Error, "Next-time operator"),
        [FormulaProblemKind.FreeVariable] = Rule("PIIS004", Specs, Error, "Free variable"),
        [FormulaProblemKind.RepeatedVariable] = Rule("PIIS005", Specs, Error, "Repeated variable"),
        [FormulaProblemKind.InnerQuantifier] = Rule("PIIS006", Specs, Error, "Quantifier is not outermost"),
        [FormulaProblemKind.Existential] = Rule("PIIS007", Specs, Error, "Formula is existential"),
        [FormulaProblemKind.PathOutsideA] = Rule("PIIS008", Specs, Error, "Path formula outside A"),
        [FormulaProblemKind.UnknownName] = Rule("PIIS009", Specs, Error, "Unknown name in a formula"),
        [FormulaProblemKind.UnlikeTypes] = Rule("PIIS010", Specs, Error, "Wrong type in a formula"),
        [FormulaProblemKind.UnusedVariable] = Rule("PIIS013", Specs, Warning, "Unused variable"),
        [FormulaProblemKind.UnfairEventuality] = Rule("PIIS014", Specs, Warning, "Eventuality without fairness"),
        [FormulaProblemKind.ConstantComparison] = Rule("PIIS015", Specs, Warning, "Comparison is constant"),
    };

    static readonly Dictionary<ModelProblemKind, DiagnosticDescriptor> OfModels = new()
    {
        [ModelProblemKind.BadSpecName] = Rule("PIIS011", Specs, Error, "Duplicate or unusable spec name"),
        [ModelProblemKind.BadSpecOption] = Rule("PIIS012", Specs, Error, "Spec option is out of range"),
        [ModelProblemKind.NotPartial] = Rule("PIIS016", Models, Error, "Type is not partial"),
        [ModelProblemKind.UnsupportedType] = Rule("PIIS017", Models, Error, "Type cannot be part of a model"),
        [ModelProblemKind.NoConstructor] = Rule("PIIS018", Models, Error, "No constructor without parameters"),
        [ModelProblemKind.GeneratedNameClash] = Rule("PIIS019", Models, Error, "Clash with a generated name"),
        [ModelProblemKind.UnsupportedInheritance] = Rule("PIIS020", Models, Error, "Inherited member is out of reach"),
        [ModelProblemKind.UnsupportedState] = Rule("PIIS021", Models, Error, "State of an unsupported type"),
        [ModelProblemKind.MissingRange] = Rule("PIIS022", Models, Error, "Integer without a range"),
        [ModelProblemKind.BadRange] = Rule("PIIS023", Models, Error, "Unusable range"),
        [ModelProblemKind.InitialValueOutOfRange] = Rule("PIIS024", Models, Error, "Initial state is invalid"),
        [ModelProblemKind.TooManyBits] = Rule("PIIS025", Models, Error, "State is too large"),
        [ModelProblemKind.BadAction] = Rule("PIIS026", Models, Error, "Method cannot be an action"),
        [ModelProblemKind.BadParameter] = Rule("PIIS027", Models, Error, "Unusable action parameter"),
        [ModelProblemKind.TooManyChoices] = Rule("PIIS028", Models, Error, "Action has too many choices"),
        [ModelProblemKind.BadGuard] = Rule("PIIS029", Models, Error, "When names no usable guard"),
        [ModelProblemKind.BadHandler] = Rule("PIIS030", Models, Error, "Handler does not fit an action"),
        [ModelProblemKind.BadEnvironment] = Rule("PIIS031", Models, Error, "Unusable environment"),
        [ModelProblemKind.BadComposition] = Rule("PIIS032", Models, Error, "Unusable composition"),
        [ModelProblemKind.OutsideTemplate] = Rule("PIIS033", Models, Error, "Spec or action outside a template"),
        [ModelProblemKind.BadVerifySpecs] = Rule("PIIS034", Specs, Error, "VerifySpecs would give no tests"),
        [ModelProblemKind.BadInitial] = Rule("PIIS047", Models, Error, "Unusable initial method"),
        [ModelProblemKind.BadReference] = Rule("PIIS048", Models, Error, "Unusable reference to an agent"),
        [ModelProblemKind.BadTemplateOption] = Rule("PIIS049", Models, Error, "Unusable topology or number of instances"),
        [ModelProblemKind.BadVisibility] = Rule("PIIS050", Models, Error, "Hidden or Visible has no effect"),
        [ModelProblemKind.BadOthers] = Rule("PIIS051", Models, Error, "Test or change of Others breaks a rule"),
        [ModelProblemKind.ReachesOthers] = Rule("PIIS052", Models, Error, "Code may not reach other agents"),
        [ModelProblemKind.NotLowerable] = Rule("PIIS053", Models, Error, "Code cannot be compiled to a relation"),
        [ModelProblemKind.BadAwait] = Rule("PIIS054", Models, Error, "Unusable await or async method"),
        [ModelProblemKind.UnboundedLocal] = Rule("PIIS055", Models, Error, "Local needs a range"),
        [ModelProblemKind.BadKey] = Rule("PIIS057", Models, Error, "Unusable item of a set or key of a dictionary"),
        [ModelProblemKind.DependsOnOrder] = Rule("PIIS058", Models, Error, "Code depends on the order of a set or a dictionary"),
    };

    public static IEnumerable<DiagnosticDescriptor> FormulaRules => OfFormulas.Values;

    public static IEnumerable<DiagnosticDescriptor> ModelRules => OfModels.Values;

    public static DiagnosticDescriptor For(FormulaProblemKind kind) => OfFormulas[kind];

    public static DiagnosticDescriptor For(ModelProblemKind kind) => OfModels[kind];

    public static Diagnostic At(this DiagnosticDescriptor rule, Location location, string message, SourceFix? fix = null) =>
        Diagnostic.Create(rule, location, fix?.ToProperties(), message[^1] is '.' or '?' ? message : message + ".");

    // Whoever finds a mistake words its message, so that an exception at run time can say the same.
    static DiagnosticDescriptor Rule(string id, string category, DiagnosticSeverity severity, string title) =>
        new(id, title, "{0}", category, severity, isEnabledByDefault: true);
}
