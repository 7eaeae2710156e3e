using QuickStart.Prompts;
using QuickStart.Prompts.CodeReview;
using QuickStart.Prompts.Question;

var prompts = new PromptLibrary();

string system = prompts.Chat.System(role: "helpful assistant", personality: "friendly");
Console.WriteLine(system);

// A list input is any sequence, and "gentle|blunt" is an enum.
Console.WriteLine(
    prompts.CodeReview.ReviewRequest("C#", "var total = items.Sum();", ["naming", "overflow"], ReviewRequestTone.Blunt)
);

// The [type] folder is an enum too. Text that names no folder falls back to default.md.
Console.WriteLine(prompts.Question.User(QuestionType.Advanced, name: "Bob", context: "knows C#"));
Console.WriteLine(prompts.Question.User(QuestionTypeRoute.Parse("expert"), name: "Ada"));
