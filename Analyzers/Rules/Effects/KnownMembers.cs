namespace PiisDsl.Analyzers.Effects;

/// <summary>What is known of the libraries, whose code cannot be followed.</summary>
internal static class KnownMembers
{
    static readonly string[] ChangingVerbs =
    [
        "Add", "Append", "Clear", "Dequeue", "Enqueue", "ExceptWith", "GetOrAdd", "Insert", "IntersectWith", "Pop", "Push", "Remove",
        "Replace", "Reverse", "Set", "Sort", "TryAdd", "TryDequeue", "TryPop", "TryRemove", "TryTake", "TryUpdate", "UnionWith",
    ];

    /// <summary>How a member reaches the world outside the model, if it does.</summary>
    public static EffectKind? OutsideEffect(ISymbol member)
    {
        if (member is not (IMethodSymbol or IPropertySymbol) || member.ContainingType is null)
            return null;
        bool isConstructor = member is IMethodSymbol { MethodKind: MethodKind.Constructor };
        string type = member.ContainingType.DottedName();
        return (type, member.Name) switch
        {
            ("System.DateTime" or "System.DateTimeOffset", "Now" or "UtcNow" or "Today") => EffectKind.Clock,
            ("System.Environment", "TickCount" or "TickCount64") => EffectKind.Clock,
            ("System.Threading.Tasks.Task", "Delay") => EffectKind.Clock,
            ("System.Threading.Thread", "Sleep" or "Yield" or "SpinWait") => EffectKind.Interleaving,
            ("System.Threading.Monitor" or "System.Threading.Lock" or "System.Threading.SpinWait", _) when !isConstructor =>
                EffectKind.Interleaving,
            ("System.Diagnostics.Stopwatch" or "System.TimeProvider", _) when !isConstructor => EffectKind.Clock,
            ("System.Random" or "System.Security.Cryptography.RandomNumberGenerator", _) when !isConstructor => EffectKind.Randomness,
            ("System.Guid", "NewGuid" or "CreateVersion7") or ("System.Linq.Enumerable", "Shuffle") => EffectKind.Randomness,
            ("System.Environment", not ("NewLine" or "get_NewLine")) => EffectKind.InputOutput,
            ("System.Console" or "System.Diagnostics.Process", _) => EffectKind.InputOutput,
            ("System.IO.File" or "System.IO.FileInfo" or "System.IO.FileStream" or "System.IO.FileSystemInfo", _) => EffectKind.InputOutput,
            ("System.IO.Directory" or "System.IO.DirectoryInfo" or "System.IO.DriveInfo", _) => EffectKind.InputOutput,
            ("System.IO.StreamReader" or "System.IO.StreamWriter" or "System.IO.RandomAccess", _) => EffectKind.InputOutput,
            ("System.IO.Path", "Exists" or "GetTempFileName") => EffectKind.InputOutput,
            ("System.Net.Dns" or "System.Net.Http.HttpClient", _) => EffectKind.InputOutput,
            _ when type.StartsWith("System.Net.Sockets.", StringComparison.Ordinal) => EffectKind.InputOutput,
            _ => null,
        };
    }

    /// <summary>A method that changes the collection, the text or the semaphore that it is called on.</summary>
    public static bool ChangesReceiver(IMethodSymbol method)
    {
        string type = method.ContainingType.DottedName();
        if (method.ContainingNamespace.DottedName() == "System.Threading")
            return method.MethodKind == MethodKind.Ordinary;
        bool isMutable = type == "System.Text.StringBuilder"
            || (type.StartsWith("System.Collections.", StringComparison.Ordinal) && !type.Contains(".Immutable."));
        return isMutable && method.Name != "SetEquals" && ChangingVerbs.Any(verb => method.Name.StartsWith(verb, StringComparison.Ordinal));
    }

    /// <summary>A field or an auto-property that can be assigned after its construction, or an event.</summary>
    public static bool IsMutableStorage(ISymbol member) => member switch
    {
        IFieldSymbol { AssociatedSymbol: IPropertySymbol { SetMethod.IsInitOnly: true } } => false,
        IFieldSymbol field => field is { IsConst: false, IsReadOnly: false },
        IPropertySymbol { SetMethod.IsInitOnly: false } property =>
            property.DeclaringSyntaxReferences.IsEmpty ? property.IsStatic : property.IsAutoProperty(),
        _ => member is IEventSymbol,
    };
}
