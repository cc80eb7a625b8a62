/* The words that every verification form shares. They are here and not in the catalog, because a
 * form is in the language of its procedure, whatever that of the interface. */
#pragma once

struct form_word {
    const char *en, *ru, *zh;
};

static const struct form_word WORD_NUMBER = {"No.", "№", "序号"};
static const struct form_word WORD_SETPOINT = {"Set", "Задано", "设定值"};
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
    "No point lies between %s and %s, but the method wants them spread over the range.",
    "Между %s и %s нет точек, а методика требует распределить их по диапазону.",
    "%s 至 %s 之间没有测量点，而方法要求测量点在量程内均匀分布。"};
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
static const struct form_word WORD_UNANSWERED = {
    "The conditions and checks left blank are for the signer to complete.",
    "Незаполненные условия и проверки вносит подписывающий.",
    "空白的环境条件和检查项目由签字人填写。"};
static const struct form_word WORD_LIMITS_SOURCE = {"Source of the limits",
                                                    "Источник пределов погрешности", "指标来源"};
static const struct form_word WORD_UNSIGNED = {
    "Prepared by oxibench. It has no force until a qualified person signs it.",
    "Подготовлено программой oxibench. Без подписи уполномоченного лица "
    "недействительно.",
    "本文件由 oxibench 生成，未经有资质人员签字无效。"};
static const struct form_word WORD_SIMULATED = {
    "SIMULATED READINGS: a rehearsal, not a measurement of any instrument.",
    "ПОКАЗАНИЯ СМОДЕЛИРОВАНЫ: это тренировка, а не измерение прибора.",
    "模拟数据：仅供演练，并非对任何仪器的实际测量。"};
static const struct form_word WORD_PAGE = {"Page %d of %d", "Лист %d из %d", "第 %d 页 共 %d 页"};
static const struct form_word WORD_COLON = {": ", ": ", "："};
