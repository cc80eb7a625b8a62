/* The words that every verification form shares. They are here and not in the catalog, because a
 * form is in the language of its procedure, whatever that of the interface. */
#pragma once

struct form_word {
    const char *en, *ru, *zh;
};

static const struct form_word WORD_NUMBER = {"No.", "№", "序号"};
static const struct form_word WORD_SETPOINT = {"Set", "Задано", "设定值"};
static const struct form_word WORD_RATIO = {"R", "R", "R"};
static const struct form_word WORD_READINGS = {"Readings", "Показания", "测得值"};
static const struct form_word WORD_DEVIATIONS = {"Deviations", "Отклонения", "偏差"};
static const struct form_word WORD_MEAN = {"Mean", "Среднее", "测量平均值"};
static const struct form_word WORD_ERROR = {"Error", "Погрешность", "示值误差"};
static const struct form_word WORD_RELATIVE = {"Relative error", "Отн. погрешность", "相对误差"};
static const struct form_word WORD_LARGEST = {"Largest", "Наиб. откл.", "最大偏差"};
static const struct form_word WORD_SPREAD = {"Spread", "Размах", "极差"};
static const struct form_word WORD_SD = {"Repeat\u00adability", "Повторя\u00adемость",
                                         "示值重复性"};
static const struct form_word WORD_EXPANDED = {"U, k = 2", "U, k = 2", "U，k = 2"};
static const struct form_word WORD_LIMIT = {"Limit", "Предел", "最大允许误差"};
static const struct form_word WORD_REFERENCE_LIMIT = {"For reference", "Для справки", "参考指标"};
static const struct form_word WORD_ALLOWED = {"Allowed", "Допускается", "允许范围"};
static const struct form_word WORD_VERDICT = {"Result", "Вывод", "结论"};
static const struct form_word WORD_MET = {"Conforms", "Соотв.", "符合要求"};
static const struct form_word WORD_NOT_MET = {"Does not conform", "Не соотв.", "不符合要求"};
static const struct form_word WORD_INCOMPLETE = {"Incomplete", "Не завершено", "未完成"};
static const struct form_word WORD_NOT_DONE = {"Not performed.", "Не проводилось.", "未进行。"};
static const struct form_word WORD_SET_PULSE = {
    "Pulse set, per minute", "Заданная частота пульса, мин⁻¹", "设定脉搏频率（次/min）"};
static const struct form_word WORD_SET_SPO2 = {"SpO2 set, %", "Заданная сатурация, %",
                                               "设定脉搏血氧饱和度（%）"};
static const struct form_word WORD_REFERENCE_SD = {"Limit of repeatability", "Предел повторяемости",
                                                   "重复性参考指标"};
static const struct form_word WORD_FEW_POINTS = {"Points measured: %zu of %zu.",
                                                 "Измерено точек: %zu из %zu.",
                                                 "已测 %zu 个测量点，应测 %zu 个。"};
static const struct form_word WORD_BUNCHED = {
    "The range is not covered: no point lies between %s and %s.",
    "Диапазон не охвачен: между %s и %s нет точек.", "测量点未覆盖量程：%s 至 %s 之间没有测量点。"};
static const struct form_word WORD_BUDGET = {"Budget of uncertainty", "Бюджет неопределённости",
                                             "测量不确定度评定"};
static const struct form_word WORD_RESOLUTION = {"Resolution", "Дискретность", "分辨力"};
static const struct form_word WORD_REPEATABILITY = {"Repeatability", "Повторяемость", "测量重复性"};
static const struct form_word WORD_COMBINED = {"Combined", "Суммарная", "合成标准不确定度"};
static const struct form_word WORD_BUDGET_NOTE = {
    "Standard uncertainties. Of resolution and repeatability, only the larger is counted.",
    "Стандартные неопределённости. Из дискретности и повторяемости учтена только большая.",
    "表中为标准不确定度；分辨力与重复性两项只计入较大的一项。"};
static const struct form_word WORD_UNCERTAINTY = {"Uncertainty of measurement",
                                                  "Неопределённость измерений", "测量不确定度"};
static const struct form_word WORD_CONCLUSION = {"Conclusion", "Выводы", "说明"};
static const struct form_word WORD_CALIBRATED = {
    "The limits are for reference. No statement of conformity is made.",
    "Пределы даны для справки. Заключение о соответствии не делается.",
    "所列指标仅供参考，不作合格性判定。"};
static const struct form_word WORD_PASSED = {
    "The instrument conforms: the errors found are within their limits.",
    "Метрологические характеристики соответствуют требованиям: погрешности не "
    "выходят за допускаемые пределы.",
    "被检仪器符合要求：所得误差均在允许范围内。"};
static const struct form_word WORD_UNFINISHED = {
    "The work is incomplete: points, readings, limits or conditions are "
    "lacking. No conclusion can be drawn.",
    "Работа не завершена: не хватает точек, показаний или пределов, либо не "
    "соблюдены условия. Сделать вывод нельзя.",
    "工作未完成：测量点、测量次数或环境条件未满足要求。"};
static const struct form_word WORD_FAILED = {"The instrument does not meet the requirements.",
                                             "Средство измерений не соответствует требованиям.",
                                             "被检仪器不符合要求。"};
static const struct form_word WORD_ENDED_AT = {
    "The first step not passed", "Первая операция с отрицательным результатом", "首个未通过的项目"};
static const struct form_word WORD_ONLY_CHANNELS = {"This covers only the channels shown here.",
                                                    "Вывод относится только к приведённым каналам.",
                                                    "本结论仅适用于所列通道。"};
static const struct form_word WORD_READINGS_PASS = {
    "The errors found are within their limits.",
    "Найденные погрешности не выходят за допускаемые пределы.", "所得误差均在允许范围内。"};
static const struct form_word WORD_UNANSWERED = {
    "Conditions and checks left for the signer to complete: %zu.",
    "Не заполнено условий и проверок: %zu. Их вносит подписывающий.",
    "尚有 %zu 项环境条件和检查项目由签字人填写。"};
static const struct form_word WORD_LIMITS_SOURCE = {"Source of the limits",
                                                    "Источник пределов погрешности", "指标来源"};
static const struct form_word WORD_UNSIGNED = {
    "Prepared by oxibench. It has no force until a qualified person signs it.",
    "Подготовлено программой oxibench. Без подписи уполномоченного лица "
    "недействительно.",
    "本文件由 oxibench 生成，未经有资质人员签字无效。"};
static const struct form_word WORD_SIMULATED = {
    "SIMULATED READINGS: a rehearsal, not a measurement of any instrument.",
    "ДАННЫЕ СИМУЛЯТОРА: это тренировка, а не измерение прибора.",
    "模拟数据：仅供演练，并非对任何仪器的实际测量。"};
static const struct form_word WORD_NOT_APPLICABLE = {"Not applicable", "Не применимо", "不适用"};
static const struct form_word WORD_STANDARD_EXPIRED = {
    "The standard's certificate had expired on the day of the work.",
    "На день работы срок действия свидетельства на эталон истёк.",
    "工作当日测量标准的证书已过有效期。"};
static const struct form_word WORD_STANDARD_UNREADABLE = {
    "The standard's validity is not given as a date.",
    "Срок действия свидетельства на эталон не указан датой.", "测量标准的有效期不是日期。"};
static const struct form_word WORD_BEYOND_REFERENCE = {
    "* Beyond the reference limit.", "* Выходит за справочный предел.", "* 超出参考指标。"};
static const struct form_word WORD_FLAGGED = {
    "! The oximeter itself flagged this reading as doubtful.",
    "! Прибор сам пометил это показание как сомнительное.", "! 被测仪器自身提示该测得值可疑。"};
static const struct form_word WORD_POINT_RETAKEN = {
    "† Retaken; the record lists the earlier readings.",
    "† Измерено повторно; прежние показания приведены в протоколе.",
    "† 已重测，原测得值见原始记录。"};
static const struct form_word WORD_CURVE = {"The simulator was set by R, from the curve",
                                            "Эталон задавали по R; калибровочная кривая",
                                            "模拟仪按 R 值设定，所用曲线"};
static const struct form_word WORD_ORIGIN = {"Source of the readings", "Источник показаний",
                                             "测得值来源"};
static const struct form_word WORD_TYPED = {"typed in by hand", "введены вручную", "人工录入"};
static const struct form_word WORD_FROM_PORT = {"read from the instrument's port",
                                                "считаны с порта прибора", "由仪器端口读取"};
static const struct form_word WORD_FROM_SIMULATION = {"simulated", "симулятор", "模拟"};
static const struct form_word WORD_COMPUTED = {
    "computed by oxibench from the instrument's waveform",
    "вычислены программой oxibench по ФПГ прибора", "由 oxibench 根据仪器波形计算"};
static const struct form_word WORD_SETTLING = {"Settling time before each reading, s",
                                               "Время установления перед каждым отсчётом, с",
                                               "每次读数前的稳定时间（s）"};
static const struct form_word WORD_MIXED_DAYS = {
    "The readings were taken on different days, from %s to %s.",
    "Показания сняты в разные дни: с %s по %s.", "测得值取自不同日期：%s 至 %s。"};
static const struct form_word WORD_SUPERSEDED = {
    "Retaken: superseded readings and answers", "Выполнено повторно: заменённые показания и ответы",
    "重测：被替换的测得值和记录"};
static const struct form_word WORD_WHAT = {"Point or item", "Точка или пункт", "测量点或项目"};
static const struct form_word WORD_EARLIER = {"Earlier value", "Прежнее значение", "原值"};
static const struct form_word WORD_TAKEN_AT = {"Taken at", "Время записи", "记录时间"};
static const struct form_word WORD_REASONS = {"Reasons of unfitness", "Причины непригодности",
                                              "不合格原因"};
static const struct form_word WORD_CHECK_FAILED = {"Not met", "Не выполнено", "不符合"};
static const struct form_word WORD_ERROR_BEYOND = {
    "at %s the error is %s, and the limit %s.", "в точке %s погрешность равна %s при пределе %s.",
    "%s 点的误差为 %s，允许误差为 %s。"};
static const struct form_word WORD_PAGE = {"Page %d of %d", "Лист %d из %d", "第 %d 页 共 %d 页"};
static const struct form_word WORD_COLON = {": ", ": ", "："};
