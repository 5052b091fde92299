namespace PiisDsl.Analyzers.Effects;

/// <summary>How far a library method is trusted.</summary>
internal enum Purity
{
    /// <summary>It may keep state anywhere.</summary>
    Unknown,

    /// <summary>It may change the collections and variables that it is given, and nothing else.</summary>
    ChangesOperands,

    /// <summary>It changes only what it is given by <c>ref</c> or <c>out</c>, or as a destination.</summary>
    Pure,
}

/// <summary>The library methods that keep no state of their own. Whatever the lists leave out is not trusted.</summary>
internal static class TrustedMethods
{
    static readonly HashSet<string> PureNamespaces =
    [
        "PiisDsl", "PiisDsl.CompilerServices", "System.Collections.Frozen", "System.Collections.Immutable",
        "System.Diagnostics.Contracts", "System.Globalization", "System.Linq", "System.Numerics", "System.Buffers.Binary",
    ];

    static readonly HashSet<string> PureTypes =
    [
        .. InSystem("Boolean Byte SByte Int16 UInt16 Int32 UInt32 Int64 UInt64 Int128 UInt128 IntPtr UIntPtr Char String"),
        .. InSystem("Half Single Double Decimal Math MathF Convert BitConverter Enum Nullable Object ValueType Type Lazy"),
        .. InSystem("Tuple ValueTuple TupleExtensions Index Range TimeSpan DateTime DateTimeOffset DateOnly TimeOnly Guid Version"),
        .. InSystem("IComparable IEquatable IFormattable IConvertible StringComparer FormattableString HashCode ReadOnlySpan"),
        .. InSystem("Diagnostics.Debug Diagnostics.Trace Diagnostics.Debugger Text.RegularExpressions.Regex"),
        .. InSystem("Runtime.CompilerServices.DefaultInterpolatedStringHandler"),
        "Xunit.Assert", "NUnit.Framework.Assert", "Microsoft.VisualStudio.TestTools.UnitTesting.Assert",
    ];

    static readonly HashSet<string> ContainerTypes =
    [
        .. InSystem("Array ArraySegment Span Memory ReadOnlyMemory MemoryExtensions ICloneable Text.StringBuilder"),
        .. InSystem("Threading.Interlocked Threading.Volatile"),
    ];

    static readonly string[] ReadingVerbs =
    [
        "get_", "op_", "As", "BinarySearch", "Clone", "Compare", "Contains", "Convert", "Copy", "Count", "Create", "Deconstruct", "Empty",
        "EndsWith", "Equals", "Exists", "Find", "ForEach", "GetEnumerator", "GetHashCode", "GetLength", "GetLongLength", "GetLowerBound",
        "GetRange", "GetUpperBound", "GetValue", "Has", "IndexOf", "Is", "LastIndexOf", "Overlaps", "Peek", "Read", "Sequence",
        "SetEquals", "Slice", "StartsWith", "To", "TrueForAll", "TryGetValue", "TryPeek",
    ];

    public static Purity PurityOf(IMethodSymbol method)
    {
        var type = method.ContainingType;
        string name = type.SelfAndContainers().Last().DottedName();
        string space = type.ContainingNamespace.DottedName();
        if (IsContainer(type) || ContainerTypes.Contains(name))
            return OnlyReads(method) ? Purity.Pure : Purity.ChangesOperands;

        bool isPure = PureNamespaces.Contains(space)
            || PureTypes.Contains(name)
            || type.TypeKind is TypeKind.Delegate or TypeKind.Enum
            || type.IsAnonymousType
            || type.SelfAndBases().Any(level => level.DottedName() == "System.Exception")
            || (name, method.Name) is ("System.Environment", "get_NewLine") or ("System.Threading.Thread", "MemoryBarrier")
            || IsTaskPlumbing(method)
            || IsPlainData(method);
        return isPure ? Purity.Pure : Purity.Unknown;
    }

    /// <summary>A trusted method may change the collection that it is given for this parameter.</summary>
    public static bool WritesThrough(IMethodSymbol method, IParameterSymbol parameter)
    {
        var type = parameter.OriginalDefinition.Type;
        bool isWritable = type is IArrayTypeSymbol || type.Name is "Array" or "Span" or "List" or "IDictionary";
        bool isSource = parameter.Name.StartsWith("source", StringComparison.Ordinal) || method.MethodKind == MethodKind.Constructor;
        bool isCopy = method.Name.StartsWith("Copy", StringComparison.Ordinal);
        return isWritable && !isSource && (isCopy || PurityOf(method) == Purity.ChangesOperands);
    }

    /// <summary>A library method whose result is new, and shares no storage with what it was made from.</summary>
    public static bool MakesCopy(IMethodSymbol method) =>
        method.Name is "Clone" or "GetEnumerator" or "GetRange" or "FindAll" or "ConvertAll"
        || method.Name.StartsWith("To", StringComparison.Ordinal);

    static IEnumerable<string> InSystem(string names) => names.Split(' ').Select(name => $"System.{name}");

    static bool IsContainer(INamedTypeSymbol type) => type.ContainingNamespace.DottedName() switch
    {
        "System.Collections" or "System.Collections.Generic" or "System.Collections.ObjectModel" or "System.Collections.Concurrent" => true,
        "System.Collections.Immutable" => type.Name == "Builder",
        _ => false,
    };

    static bool OnlyReads(IMethodSymbol method) =>
        method.Name == "Get" || ReadingVerbs.Any(verb => method.Name.StartsWith(verb, StringComparison.Ordinal));

    // What an action of several steps may await is another rule's business.
    static bool IsTaskPlumbing(IMethodSymbol method) =>
        method.ContainingType.DottedName() is "System.Threading.Tasks.Task" or "System.Threading.Tasks.ValueTask"
        && method.Name is "get_CompletedTask" or "FromResult" or "ConfigureAwait" or "Yield" or "GetAwaiter";

    // The members of another project's records, and its auto-properties.
    static bool IsPlainData(IMethodSymbol method) =>
        method is { MethodKind: MethodKind.Constructor, ContainingType: { IsValueType: true } or { IsRecord: true } }
        || method.IsImplicitlyDeclared
        || method.HasAttribute("System.Runtime.CompilerServices.CompilerGeneratedAttribute");
}
