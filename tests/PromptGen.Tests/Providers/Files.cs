using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Providers;

internal static class Files
{
    public const string Dose = "output:\n  schema: { dose: string }";

    public static Prompt Of(string frontMatter, string body = "Hi", object inputs = null) =>
        PromptLoader.FromText($"---\n{frontMatter}\n---\n{body}").Get("prompt", inputs);

    public static Prompt<JsonElement> Typed(string frontMatter = Dose, string body = "Hi", object inputs = null) =>
        (Prompt<JsonElement>)Of(frontMatter, body, inputs);
}
