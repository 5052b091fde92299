using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator;
using PiisDsl.Generator.Reading;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Generator;

/// <summary>Runs the generator on sources in memory, as in a project that references xunit, and then the code that it wrote.</summary>
internal sealed class GeneratorRun
{
    public static readonly MetadataReference Runtime = MetadataReference.CreateFromFile(typeof(Model).Assembly.Location);

    static readonly CSharpParseOptions Parsing = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);
    static readonly SyntaxTree Usings = Parse("global using System; global using PiisDsl;");

    static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Models",
        [],
        [
            .. Net100.References.All,
            Runtime,
            .. new[] { typeof(FactAttribute), typeof(ITestOutputHelper), typeof(Assert) }
                .Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
        ],
        new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable));

    Assembly? assembly;

    public GeneratorRun(params string[] sources)
        : this(Compile(sources))
    {
    }

    public GeneratorRun(CSharpCompilation input, GeneratorDriver? driver = null)
    {
        Input = input;
        driver ??= CSharpGeneratorDriver.Create(
            [new ModelGenerator().AsSourceGenerator()],
            parseOptions: (CSharpParseOptions)input.SyntaxTrees[0].Options,
            driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));
        Driver = driver.RunGeneratorsAndUpdateCompilation(input, out var output, out _);
        Output = output;
        Result = Driver.GetRunResult().Results.Single();
        Assert.Null(Result.Exception);
    }

    public CSharpCompilation Input { get; }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public GeneratorRunResult Result { get; }

    /// <summary>The compiler's errors, and its warnings about generated code.</summary>
    public List<string> Complaints => field ??= Output.GetDiagnostics()
        .Where(found => found.Severity == DiagnosticSeverity.Error
            || (found is { Severity: DiagnosticSeverity.Warning, Location.SourceTree: { } tree } && !Input.ContainsSyntaxTree(tree)))
        .Select(found => found.ToString()).ToList();

    /// <summary>The models as an analyzer sees them, with their generated members.</summary>
    public IEnumerable<ModelReading> Readings => Output.DeclaredTypes(default).Select(type => ModelReader.Read(type, Output, default));

    public Assembly Assembly => assembly ??= new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Emit()));

    public static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, Parsing);

    public static CSharpCompilation Compile(params string[] sources) => Empty.AddSyntaxTrees([.. sources.Select(Parse), Usings]);

    public byte[] Emit()
    {
        Assert.True(Complaints is [], string.Join("\n", Complaints));
        using var image = new MemoryStream();
        Assert.True(Output.Emit(image).Success);
        return image.ToArray();
    }

    public string File(string name) => Result.GeneratedSources.Single(source => source.HintName == name).SourceText.ToString();

    public Model ModelOf(string typeName) => (Model)Assembly.GetType(typeName, throwOnError: true)!.GetProperty("Model")!.GetValue(null)!;

    /// <summary>Runs every generated test, and gives what it threw by its full name.</summary>
    public SortedDictionary<string, Exception?> RunTests()
    {
        var results = new SortedDictionary<string, Exception?>(StringComparer.Ordinal);
        var methods = Assembly.ExportedTypes.SelectMany(type => type.GetMethods());
        foreach (var test in methods.Where(test => test.IsDefined(typeof(FactAttribute))))
        {
            object fixture = Activator.CreateInstance(test.DeclaringType!, new NoOutput())!;
            results.Add($"{test.DeclaringType!.FullName}.{test.Name}", Record.Exception(test.CreateDelegate<Action>(fixture)));
        }

        return results;
    }

    sealed class NoOutput : ITestOutputHelper
    {
        public void WriteLine(string message)
        {
        }

        public void WriteLine(string format, params object[] args)
        {
        }
    }
}
