using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using PiisDsl.Generator;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>The generator and the analyzers as a compiler gets them: apart from the runtime, and with nothing precompiled.</summary>
internal sealed class CompilerExtensions : AssemblyLoadContext
{
    public static string PathOf(string assembly) => Path.Combine(AppContext.BaseDirectory, "analyzers", $"{assembly}.dll");

    public static IIncrementalGenerator LoadGenerator()
    {
        var assembly = new CompilerExtensions().LoadFromAssemblyName(typeof(ModelGenerator).Assembly.GetName());
        return (IIncrementalGenerator)Activator.CreateInstance(assembly.GetType(typeof(ModelGenerator).FullName!, throwOnError: true)!)!;
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        File.Exists(PathOf(assemblyName.Name!)) ? LoadFromAssemblyPath(PathOf(assemblyName.Name!)) : null;
}
